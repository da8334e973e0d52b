#include "system.hpp"

#include <algorithm>

#include <sys/socket.h>
#include <sys/stat.h>

namespace lcdsim::linux {

File::File(System& system) : system_(system), pi_(system.pi) {}

void File::post(const void* bytes, std::size_t size) const {
  send(socket, bytes, size, MSG_DONTWAIT | MSG_NOSIGNAL);
}

int System::open(Call& call, const std::string& path, int flags) {
  if (path == "timerfd") return install(call, std::make_unique<File>(*this), flags);
  opened.insert(starts_with(path, "/sys/") ? "/sys/class/gpio" : path);
  auto file = starts_with(path, "/sys/")         ? open_sysfs_gpio(*this, path)
              : starts_with(path, "/dev/i2c")    ? open_i2c(*this, path)
              : starts_with(path, "/dev/spidev") ? open_spi(*this, path)
                                                 : open_gpiochip(*this);
  file->access = flags & O_ACCMODE;
  return install(call, std::move(file), flags);
}

int System::install(Call& call, std::unique_ptr<File> file, int flags) {
  int ends[2];
  require(socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) == 0, ENFILE);
  file->socket = Descriptor(ends[0]);
  const Descriptor theirs(ends[1]);
  struct stat about {};
  fstat(theirs, &about);
  const int number = call.install(theirs, flags);
  files[about.st_ino] = std::move(file);
  return number;
}

void System::poll_lines() {
  for (const auto& [inode, file] : files) file->poll_lines();
}

Time System::next_event() {
  Time next = forever;
  for (const auto& [inode, file] : files) next = std::min(next, file->next_event());
  return next;
}

void System::not_modelled(const std::string& what) {
  const Rule rule = mcu_rules::not_modelled.worded(
      "the program uses something that is not modelled", mcu_rules::not_modelled.fix);
  pi.board().not_modelled(now(), what, rule);
}

void System::check_lines_are_free(std::initializer_list<Offset> lines) {
  for (const Offset line : lines) {
    if ((pi.set_up_as_gpio() & only(line)) != 0)
      differs(
          fmt::format("line {} was set up as a GPIO, which takes it from its bus for good", line));
  }
}

}  // namespace lcdsim::linux
