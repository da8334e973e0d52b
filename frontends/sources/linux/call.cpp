#include "call.hpp"

#include <algorithm>

#include <sys/socket.h>

namespace lcdsim::linux {
namespace {

using protocol::largest_packet;
using protocol::Order;

void send_bytes(int channel, const void* bytes, std::size_t size) {
  require(send(channel, bytes, size, MSG_NOSIGNAL) >= 0, EFAULT);
}

/// False for a packet of any other size, or if the program has gone.
bool receive_bytes(int channel, void* bytes, std::size_t size) {
  return recv(channel, bytes, size, MSG_TRUNC) == static_cast<ssize_t>(size);
}

template <class Copy>
void in_packets(int channel, Order::Kind kind, Address address, std::size_t size, Copy&& copy) {
  for (std::size_t done = 0; done < size; done += largest_packet) {
    const Order order{kind, static_cast<std::int64_t>(address + done),
                      static_cast<std::uint32_t>(std::min(size - done, largest_packet))};
    send_bytes(channel, &order, sizeof order);
    copy(done, order.size);
  }
}

}  // namespace

std::int64_t Call::answer() const {
  std::int64_t value = 0;
  require(receive_bytes(channel_, &value, sizeof value), EFAULT);
  require(value >= 0, static_cast<int>(-value));
  return value;
}

void Call::copy_from(Address address, void* bytes, std::size_t size) {
  in_packets(channel_, Order::CopyFrom, address, size, [&](std::size_t done, std::size_t part) {
    require(receive_bytes(channel_, static_cast<char*>(bytes) + done, part), EFAULT);
  });
}

void Call::copy_to(Address address, const void* bytes, std::size_t size) {
  in_packets(channel_, Order::CopyTo, address, size, [&](std::size_t done, std::size_t part) {
    send_bytes(channel_, static_cast<const char*>(bytes) + done, part);
    answer();
  });
}

int Call::install(int descriptor, int flags) {
  Order order{Order::Install, flags};
  iovec part{&order, sizeof order};
  alignas(cmsghdr) char control[CMSG_SPACE(sizeof descriptor)] = {};
  const msghdr message{nullptr, 0, &part, 1, control, sizeof control, 0};
  cmsghdr* const header = CMSG_FIRSTHDR(&message);
  header->cmsg_len = CMSG_LEN(sizeof descriptor);
  header->cmsg_level = SOL_SOCKET;
  header->cmsg_type = SCM_RIGHTS;
  std::memcpy(CMSG_DATA(header), &descriptor, sizeof descriptor);
  require(sendmsg(channel_, &message, MSG_NOSIGNAL) >= 0, EMFILE);
  return static_cast<int>(answer());
}

void Call::end(const Order& result) const { send(channel_, &result, sizeof result, MSG_NOSIGNAL); }

}  // namespace lcdsim::linux
