#include "private_folder.hpp"

#include <fstream>
#include <sstream>

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/un.h>

#include "raspberry_pi.hpp"

namespace lcdsim::linux {
namespace {

namespace fs = std::filesystem;

constexpr const char* rpi_gpio =
#include "GPIO.py.inc"
    ;

fs::path make_folder() {
  // A socket's path is short, and LD_PRELOAD and PYTHONPATH cannot quote.
  const char* const wanted = std::getenv("TMPDIR");
  const bool suits = wanted != nullptr && wanted[0] == '/' && std::strlen(wanted) < 70 &&
                     std::strpbrk(wanted, " :") == nullptr;
  std::string name = fmt::format("{}/lcdsim-XXXXXX", suits ? wanted : "/tmp");
  checked(mkdtemp(name.data()) != nullptr ? 0 : -1, "make a temporary folder");
  return fs::canonical(name);
}

}  // namespace

PrivateFolder::PrivateFolder(const Request& request)
    : path_(new fs::path(make_folder()), [](const fs::path* path) {
        std::error_code ignored;
        fs::remove_all(*path, ignored);
        delete path;
      }) {
  const Descriptor file(checked(
      open((path().string() + protocol::clock_name).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600),
      "make a temporary file"));
  errno = posix_fallocate(file, 0, sizeof(protocol::Clock));
  checked(errno == 0 ? 0 : -1, "write a temporary file");
  void* const page =
      mmap(nullptr, sizeof(protocol::Clock), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  checked(page != MAP_FAILED ? 0 : -1, "share the clock");
  clock_.reset(new (page)
                   protocol::Clock{{0}, request.date.value_or(std::time(nullptr)) * 1'000'000'000},
               [](protocol::Clock* clock) { munmap(clock, sizeof *clock); });

  sockaddr_un address{AF_UNIX, {}};
  (path().string() + protocol::socket_name).copy(address.sun_path, sizeof address.sun_path - 1);
  listener_ = Descriptor(
      checked(socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC | SOCK_NONBLOCK, 0), "make a socket"));
  checked(bind(listener_, reinterpret_cast<const sockaddr*>(&address), sizeof address),
          "make a socket");
  checked(listen(listener_, SOMAXCONN), "make a socket");
  fill(request);
}

void PrivateFolder::fill(const Request& request) const {
  using namespace std::string_literals;
  // Libraries ask which board they are on.
  const std::string model = "Raspberry Pi 3 Model B Rev 1.2";
  std::ostringstream processors;
  processors << std::ifstream("/proc/cpuinfo").rdbuf();
  const std::pair<const char*, std::string> files[] = {
      {"python/RPi/__init__.py", ""},
      {"python/RPi/GPIO.py", rpi_gpio},
      {"sys/bus/gpio/devices/gpiochip0/dev", "1:0\n"},  // as the preloaded stat() says
      {"sys/class/i2c-dev/i2c-1/name", "lcdsim\n"},
      {"sys/module/spidev/parameters/bufsiz", fmt::format("{}\n", request.spi_buffer)},
      {"sys/class/gpio/gpiochip0/base", "0\n"},
      {"sys/class/gpio/gpiochip0/label", "pinctrl-bcm2835\n"},
      {"sys/class/gpio/gpiochip0/ngpio", fmt::format("{}\n", line_count)},
      {"sys/firmware/devicetree/base/model", model + '\0'},
      {"sys/firmware/devicetree/base/compatible", "raspberrypi,3-model-b\0brcm,bcm2837\0"s},
      {"sys/firmware/devicetree/base/system/linux,revision", "\x00\xA0\x20\x82"s},
      {"proc/cpuinfo", fmt::format("{}Hardware\t: BCM2835\nRevision\t: a02082\nModel\t\t: {}\n",
                                   processors.str(), model)},
      {"dev/gpiochip0", ""},
      {"dev/i2c-1", ""},
      {"dev/spidev0.0", ""},
      {"dev/spidev0.1", ""}};
  for (const auto& [name, text] : files) {
    fs::create_directories((path() / name).parent_path());
    checked(std::ofstream(path() / name) << text << std::flush ? 0 : -1, "write a temporary file");
  }
  std::error_code ignored;
  fs::create_symlink("../sys/firmware/devicetree/base", path() / "proc/device-tree", ignored);
  for (Offset line = 0; line < line_count; ++line) {
    for (const int number : {line, sysfs_base + line})
      fs::create_directory(path() / fmt::format("sys/class/gpio/gpio{}", number), ignored);
  }
  for (const auto& entry : fs::directory_iterator("/dev", ignored)) {
    if (!is_bus_device(entry.path()))
      fs::create_symlink(entry.path(), path() / "dev" / entry.path().filename(), ignored);
  }
}

}  // namespace lcdsim::linux
