// The connection to lcdsim. System calls are made directly where this library replaces them.

#include <cstdlib>
#include <cstring>

#include <fcntl.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <unistd.h>

#include "preload.hpp"

namespace lcdsim::linux::preload {
namespace {

using protocol::Order;

/// Out of the way of the numbers that programs choose.
constexpr int lowest_descriptor = 700;

struct Connection {
  int descriptor = -1;
  std::uint64_t inode = 0;
};

char folder_name[sizeof(sockaddr_un::sun_path)];
const protocol::Clock* mapped_clock = nullptr;
pid_t server = 0;
pthread_key_t closer;
Connection lifeline;
thread_local Connection channel;

std::uint64_t inode_of(int descriptor) {
  struct stat about {};
  return fstat(descriptor, &about) == 0 ? about.st_ino : 0;
}

pid_t peer_of(int descriptor) {
  ucred peer{};
  socklen_t size = sizeof peer;
  return getsockopt(descriptor, SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 ? peer.pid : 0;
}

/// A daemon closes all descriptors, and may use their numbers again.
bool is_open(const Connection& connection) {
  return connection.descriptor >= 0 && inode_of(connection.descriptor) == connection.inode;
}

void hang_up(Connection& connection) {
  if (is_open(connection)) close(connection.descriptor);
  connection = {};
}

Connection dial() {
  sockaddr_un address{AF_UNIX, {}};
  Text<sizeof address.sun_path> path;
  ((path += folder_name) += protocol::socket_name)
      .view()
      .copy(address.sun_path, sizeof address.sun_path);
  const int low = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
  if (low < 0) return {};
  if (syscall(SYS_connect, low, &address, sizeof address) != 0) {
    close(low);
    return {};
  }
  const int high = fcntl(low, F_DUPFD_CLOEXEC, lowest_descriptor);
  if (high < 0) return {low, inode_of(low)};
  close(low);
  return {high, inode_of(high)};
}

/// Has the kernel kill this process when lcdsim hangs up, however that ends.
void hold_lifeline() {
  lifeline = dial();
  if (lifeline.descriptor < 0) return;
  server = peer_of(lifeline.descriptor);
  fcntl(lifeline.descriptor, F_SETOWN, getpid());
  fcntl(lifeline.descriptor, F_SETSIG, SIGKILL);
  fcntl(lifeline.descriptor, F_SETFL, O_ASYNC);
}

bool is_connected() {
  if (is_open(channel)) return true;
  if (shared_clock() == nullptr) return false;
  if (!is_open(lifeline)) hold_lifeline();
  channel = dial();
  pthread_setspecific(closer, &channel);
  return channel.descriptor >= 0;
}

/// Now, since a program may give up the right to enter the folder.
__attribute__((constructor)) void connect_early() {
  const int error = errno;
  is_connected();
  errno = error;
}

void start() {
  static bool has_started = false;
  // The environment is not there yet for an allocator that starts very early.
  if (has_started || environ == nullptr) return;
  has_started = true;
  const char* const name = std::getenv(protocol::folder_variable);
  if (name == nullptr ||
      std::strlen(name) + std::strlen(protocol::socket_name) >= sizeof folder_name)
    return;
  std::memcpy(folder_name, name, std::strlen(name) + 1);
  Text<256> path;
  (path += name) += protocol::clock_name;
  const auto file =
      static_cast<int>(syscall(SYS_openat, AT_FDCWD, path.c_str(), O_RDONLY | O_CLOEXEC));
  if (file < 0) return;
  const void* const page = mmap(nullptr, sizeof(protocol::Clock), PROT_READ, MAP_SHARED, file, 0);
  close(file);
  if (page == MAP_FAILED) return;
  mapped_clock = static_cast<const protocol::Clock*>(page);
  pthread_key_create(&closer, [](void* own) { hang_up(*static_cast<Connection*>(own)); });
  pthread_atfork(nullptr, nullptr, [] {
    hang_up(channel);
    hang_up(lifeline);
    connect_early();
  });
}

bool put(const void* bytes, std::size_t size) {
  return send(channel.descriptor, bytes, size, MSG_NOSIGNAL) >= 0;
}

void answer(std::int64_t value) { put(&value, sizeof value); }

/// The descriptor that came with it is -1 if there was none.
bool take(Order& order, int& passed) {
  iovec part{&order, sizeof order};
  alignas(cmsghdr) char control[CMSG_SPACE(sizeof passed)];
  msghdr message{nullptr, 0, &part, 1, control, sizeof control, 0};
  if (recvmsg(channel.descriptor, &message, MSG_CMSG_CLOEXEC) != sizeof order) return false;
  passed = -1;
  if (const cmsghdr* header = CMSG_FIRSTHDR(&message))
    std::memcpy(&passed, CMSG_DATA(header), sizeof passed);
  return true;
}

/// The kernel checks the addresses, so a bad one is EFAULT and no crash.
long obey() {
  Order order{};
  for (int passed = -1; take(order, passed);) {
    void* const address =
        reinterpret_cast<void*>(order.value);  // NOLINT(performance-no-int-to-ptr)
    switch (order.kind) {
      case Order::Result:
        if (order.value >= 0) return order.value;
        errno = static_cast<int>(-order.value);
        return -1;
      case Order::Natively:
        return natively;
      case Order::CopyFrom:
        // One byte too many says that it failed.
        if (static const char zeros[protocol::largest_packet + 1] = {}; !put(address, order.size))
          put(zeros, order.size + 1);
        break;
      case Order::CopyTo:
        answer(recv(channel.descriptor, address, order.size, 0) < 0 ? -EFAULT : 0);
        break;
      case Order::Install:
        if ((order.value & O_CLOEXEC) == 0) fcntl(passed, F_SETFD, 0);
        if ((order.value & O_NONBLOCK) != 0) fcntl(passed, F_SETFL, O_NONBLOCK);
        answer(passed >= 0 ? passed : -EMFILE);
        break;
    }
  }
  errno = ENODEV;
  return -1;
}

}  // namespace

const protocol::Clock* shared_clock() {
  start();
  return mapped_clock;
}

std::string_view folder() { return shared_clock() != nullptr ? folder_name : ""; }

std::uint64_t device_behind(int descriptor) {
  const int error = errno;
  const bool is_device = server != 0 && peer_of(descriptor) == server;
  errno = error;
  return is_device ? inode_of(descriptor) : 0;
}

bool tell(Request request, std::string_view text) {
  const int error = errno;
  request.thread = gettid();
  request.seen = seen();
  iovec parts[] = {{&request, sizeof request}, {const_cast<char*>(text.data()), text.size()}};
  const msghdr message{nullptr, 0, parts, 2, nullptr, 0, 0};
  const bool is_sent = is_connected() && sendmsg(channel.descriptor, &message, MSG_NOSIGNAL) >= 0;
  errno = error;
  return is_sent;
}

long call(Request request, std::string_view text) {
  // A handler's own call would get in between.
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &before);
  long result = -1;
  if (tell(request, text)) {
    result = obey();
  } else {
    errno = ENODEV;
  }
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  return result;
}

}  // namespace lcdsim::linux::preload
