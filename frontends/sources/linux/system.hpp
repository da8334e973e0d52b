#pragma once

#include <filesystem>
#include <list>
#include <set>

#include <fcntl.h>

#include "call.hpp"
#include "raspberry_pi.hpp"

namespace lcdsim::linux {

class System;

/// An open device, as its driver in the kernel has it. Its functions throw Errno.
class File {
 public:
  explicit File(System& system);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  virtual ~File() = default;

  /// Nothing if the program is to read what post() has sent.
  virtual std::optional<Bytes> read(std::size_t /*size*/) { return std::nullopt; }
  virtual std::size_t write(const Bytes& /*bytes*/) { throw Errno{EINVAL}; }
  virtual std::int64_t ioctl(Call& /*call*/, unsigned /*request*/, Address /*argument*/) {
    throw Errno{ENOTTY};
  }
  virtual void rewind() { throw Errno{ESPIPE}; }
  /// Something may have moved the lines.
  virtual void poll_lines() {}
  /// When to poll the lines, even if nothing else happens.
  virtual Time next_event() { return forever; }

  /// What is not read in time is lost.
  void post(const void* bytes, std::size_t size) const;

  Descriptor socket;  ///< whose other end the program has
  int access = O_RDWR;

 protected:
  System& system_;
  RaspberryPi& pi_;
};

/// What the chip knows of a line.
struct Claim {
  /// The real one writes the registers, so the kernel knows nothing of its lines.
  bool is_of_rpi_gpio() const { return consumer == "RPi.GPIO"; }

  std::string consumer;
  std::uint64_t flags = 0;  ///< as in version 2 of the interface
};

/// What lasts from one opening of a spidev to the next.
struct SpiSettings {
  /// Not a round number, since Python's spidev sets a clock only if it differs from this.
  static constexpr std::uint32_t default_hertz = 500'001;

  std::uint32_t mode = 0, hertz = default_hertz;
  std::uint8_t bits = 8;
  int opened = 0;
};

/// The kernel, as far as a program that drives a display meets it.
class System {
 public:
  System(const Request& its_request, Session& session)
      : request(its_request), pi(its_request, session) {}

  Time now() { return pi.driver().now(); }
  /// These return the descriptor's number in the program.
  int open(Call& call, const std::string& path, int flags);
  int install(Call& call, std::unique_ptr<File> file, int flags);
  void poll_lines();
  Time next_event();
  void not_modelled(const std::string& what);
  /// For what a Raspberry Pi does not do, though other boards may.
  void differs(const std::string& how) { pi.board().differs(now(), how); }
  /// The display's bus is being used, and needs these lines.
  void check_lines_are_free(std::initializer_list<Offset> lines);

  const Request request;
  RaspberryPi pi;
  std::map<Offset, Claim> claims;
  std::map<std::string, SpiSettings> spi_settings;
  LineSet inverted_in_sysfs = 0, exported = 0;
  Time i2c_timeout = 1_s;
  std::set<std::string> opened;
  /// By the inode of the program's end. They use what stands above, and so come after it.
  std::map<std::uint64_t, std::unique_ptr<File>> files;
};

std::unique_ptr<File> open_i2c(System& system, const std::string& path);
std::unique_ptr<File> open_spi(System& system, const std::string& path);
std::unique_ptr<File> open_gpiochip(System& system);
std::unique_ptr<File> open_sysfs_gpio(System& system, const std::filesystem::path& path);

}  // namespace lcdsim::linux
