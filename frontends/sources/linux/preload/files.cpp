// The calls on paths and on devices.

#include <algorithm>
#include <cstdarg>
#include <cstdio>
#include <cstring>
#include <type_traits>

#include <climits>
#include <dirent.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <netinet/in.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/uio.h>
#include <unistd.h>

#include "preload.hpp"

namespace lcdsim::linux::preload {
namespace {

using Path = Text<PATH_MAX>;

/// With the major number of /dev/null, which is 1, no real device has it.
constexpr unsigned gpiochip_minor = 0;

enum class Treatment : std::uint8_t {
  Device,    ///< lcdsim opens it, and it looks like /dev/null
  Mirrored,  ///< the private folder has it
  Missing,   ///< and not modelled
};

constexpr struct {
  const char* pattern;
  Treatment treatment;
  const char* lacking = nullptr;
} special_paths[] = {{"/dev/i2c-[0-9]*", Treatment::Device},
                     {"/dev/spidev[0-9]*.[0-9]*", Treatment::Device},
                     {"/dev/gpiochip0", Treatment::Device},
                     {"/sys/class/gpio/*export", Treatment::Device},
                     {"/sys/class/gpio/gpio[0-9]*/*", Treatment::Device},
                     {"/dev/gpiochip*", Treatment::Mirrored},
                     {"/dev/i2c/*", Treatment::Mirrored},
                     {"/proc/cpuinfo", Treatment::Mirrored},
                     {"/proc/device-tree*", Treatment::Mirrored},
                     {"/sys/bus/gpio*", Treatment::Mirrored},
                     {"/sys/class/gpio*", Treatment::Mirrored},
                     {"/sys/class/i2c-dev*", Treatment::Mirrored},
                     {"/sys/firmware/devicetree*", Treatment::Mirrored},
                     {"/sys/module/spidev*", Treatment::Mirrored},
                     {"/dev/gpiomem*", Treatment::Missing, "/dev/gpiomem"},
                     {"/dev/mem", Treatment::Missing, "/dev/mem"},
                     {"/sys/class/pwm*", Treatment::Missing, "PWM"}};

/// Takes ".." at its word, which is right for /dev and /sys.
void append(Path& path, std::string_view more) {
  if (!more.empty() && more[0] == '/') path.shorten_to(0);
  while (!more.empty()) {
    const std::string_view part(more.data(), std::min(more.find('/'), more.size()));
    more.remove_prefix(std::min(part.size() + 1, more.size()));
    if (part == "..") {
      path.shorten_to(path.view().empty() ? 0 : path.view().rfind('/'));
    } else if (!part.empty() && part != ".") {
      (path += "/") += part;
    }
  }
}

/// What a program means by a name, however it is spelt.
class Place {
 public:
  Place(int from, const char* name, bool follows_links = true) : name_(name) {
    if (name == nullptr || name[0] == '\0' || folder().empty()) return;
    const int error = errno;
    char link[PATH_MAX];
    if (name[0] != '/') {
      std::snprintf(link, sizeof link, from == AT_FDCWD ? "/proc/self/cwd" : "/proc/self/fd/%d",
                    from);
      if (read_link(link, link)) append(path_, link);
      // The folder's mirror of /dev stands for that.
      if (path_.view().rfind(folder(), 0) == 0) append(path_, link + folder().size());
    }
    append(path_, name);
    for (int depth = 0; !classify() && follows_links && depth < 8 && read_link(path_.c_str(), link);
         ++depth) {
      append(path_, "..");
      append(path_, link);
    }
    errno = error;
  }

  bool is(Treatment treatment) const { return is_special_ && treatment_ == treatment; }
  std::string_view path() const { return path_.view(); }
  void report_if_missing() const {
    if (is(Treatment::Missing)) not_modelled(lacking_);
  }

  /// Returns the result of a call like stat(), in which the GPIO chip has got its own numbers.
  /// libgpiod 2 takes every device with those numbers for the chip.
  template <class About>
  int numbered(int result, [[maybe_unused]] About about) const {
    if (result != 0 || path() != "/dev/gpiochip0") return result;
    if constexpr (std::is_same_v<About, struct statx*>) {
      about->stx_rdev_minor = gpiochip_minor;
    } else if constexpr (std::is_pointer_v<About>) {
      about->st_rdev = makedev(major(about->st_rdev), gpiochip_minor);
    }
    return result;
  }

  /// What the kernel is asked for instead.
  const char* stand_in(bool is_listed = false) {
    if (is(Treatment::Device)) return "/dev/null";
    if (!is_special_ && !(is_listed && path() == "/dev")) return name_;
    return ((mirrored_ += folder()) += path()).c_str();
  }

 private:
  static bool read_link(const char* path, char (&link)[PATH_MAX]) {
    const ssize_t size = readlink(path, link, sizeof link - 1);
    if (size > 0) link[size] = '\0';
    return size > 0;
  }

  bool classify() {
    const auto is_in = [&](const char* top) { return path().rfind(top, 0) == 0; };
    if (!is_in("/dev/") && !is_in("/sys/") && !is_in("/proc/")) return false;
    for (const auto& [pattern, treatment, lacking] : special_paths) {
      treatment_ = treatment;
      lacking_ = lacking;
      if ((is_special_ = fnmatch(pattern, path_.c_str(), 0) == 0)) break;
    }
    return is_special_;
  }

  const char* name_;
  Path path_;
  Text<256> mirrored_;
  bool is_special_ = false;
  Treatment treatment_{};
  const char* lacking_ = nullptr;
};

long call_on_device(Operation operation, int descriptor, std::uint64_t arg0, std::uint64_t arg1) {
  const std::uint64_t device = device_behind(descriptor);
  if (device == 0) return natively;
  Stack stack;
  take_stack(stack);
  return call(
      {operation, device, {static_cast<std::int64_t>(arg0), static_cast<std::int64_t>(arg1)}},
      stack.view());
}

std::uintptr_t address_of(const void* pointer) { return reinterpret_cast<std::uintptr_t>(pointer); }

/// The argument that only some flags have.
#define MODE_AFTER(flags)                                                                    \
  va_list more;                                                                              \
  va_start(more, flags);                                                                     \
  const mode_t mode =                                                                        \
      ((flags)&O_CREAT) != 0 || ((flags)&O_TMPFILE) == O_TMPFILE ? va_arg(more, mode_t) : 0; \
  va_end(more)

}  // namespace

// ---- Opening.

LCDSIM_REPLACE(int, openat64, int from, const char* name, int flags, ...) {
  MODE_AFTER(flags);
  Place place(from, name, (flags & O_NOFOLLOW) == 0);
  if (place.is(Treatment::Device))
    return static_cast<int>(call({Operation::Open, 0, {flags}}, place.path()));
  place.report_if_missing();
  return LCDSIM_REAL(openat64)(from, place.stand_in(),
                               place.is(Treatment::Missing) ? O_RDONLY : flags, mode);
}

LCDSIM_REPLACE(int, openat, int from, const char* name, int flags, ...) {
  MODE_AFTER(flags);
  return lcdsim_openat64(from, name, flags, mode);
}
LCDSIM_REPLACE(int, open, const char* name, int flags, ...) {
  MODE_AFTER(flags);
  return lcdsim_openat64(AT_FDCWD, name, flags, mode);
}
LCDSIM_REPLACE(int, open64, const char* name, int flags, ...) {
  MODE_AFTER(flags);
  return lcdsim_openat64(AT_FDCWD, name, flags, mode);
}
LCDSIM_REPLACE(int, __open_2, const char* name, int flags) { return lcdsim_open(name, flags, 0); }
LCDSIM_REPLACE(int, __open64_2, const char* name, int flags) { return lcdsim_open(name, flags, 0); }
LCDSIM_REPLACE(int, __openat_2, int from, const char* name, int flags) {
  return lcdsim_openat(from, name, flags, 0);
}
LCDSIM_REPLACE(int, __openat64_2, int from, const char* name, int flags) {
  return lcdsim_openat(from, name, flags, 0);
}
LCDSIM_REPLACE(int, creat, const char* name, mode_t mode) {
  return lcdsim_open(name, O_CREAT | O_WRONLY | O_TRUNC, mode);
}

LCDSIM_REPLACE(FILE*, fopen64, const char* name, const char* mode) {
  Place place(AT_FDCWD, name);
  place.report_if_missing();
  if (!place.is(Treatment::Device))
    return LCDSIM_REAL(fopen64)(place.stand_in(), place.is(Treatment::Missing) ? "r" : mode);
  const int device =
      lcdsim_open(name, O_RDWR | (std::strchr(mode, 'e') != nullptr ? O_CLOEXEC : 0));
  if (device < 0) return nullptr;
  // A plain stream would call the kernel itself.
  static constexpr auto number = [](void* cookie) { return static_cast<int>(address_of(cookie)); };
  const cookie_io_functions_t calls{
      [](void* cookie, char* bytes, std::size_t size) { return read(number(cookie), bytes, size); },
      [](void* cookie, const char* bytes, std::size_t size) {
        return std::max<ssize_t>(write(number(cookie), bytes, size), 0);
      },
      [](void* cookie, off64_t* offset, int from) {
        *offset = lseek(number(cookie), *offset, from);
        return *offset < 0 ? -1 : 0;
      },
      [](void* cookie) { return close(number(cookie)); }};
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  FILE* const stream = fopencookie(reinterpret_cast<void*>(std::intptr_t{device}), mode, calls);
  if (stream != nullptr) stream->_fileno = device;
  return stream;
}
LCDSIM_REPLACE(FILE*, fopen, const char* name, const char* mode) {
  return lcdsim_fopen64(name, mode);
}

// ---- Looking.

#define REDIRECT(name, follows_links, Argument)                                     \
  LCDSIM_REPLACE(int, name, const char* path, Argument argument) {                  \
    Place place(AT_FDCWD, path, follows_links);                                     \
    return place.numbered(LCDSIM_REAL(name)(place.stand_in(), argument), argument); \
  }
REDIRECT(stat, true, struct stat*)
REDIRECT(stat64, true, struct stat64*)
REDIRECT(lstat, false, struct stat*)
REDIRECT(lstat64, false, struct stat64*)
REDIRECT(access, true, int)
REDIRECT(eaccess, true, int)
REDIRECT(euidaccess, true, int)

#define REDIRECT_AT(name, Argument)                                                              \
  LCDSIM_REPLACE(int, name, int from, const char* path, Argument argument, int flags) {          \
    Place place(from, path, (flags & AT_SYMLINK_NOFOLLOW) == 0);                                 \
    return place.numbered(LCDSIM_REAL(name)(from, place.stand_in(), argument, flags), argument); \
  }
REDIRECT_AT(fstatat, struct stat*)
REDIRECT_AT(fstatat64, struct stat64*)
REDIRECT_AT(faccessat, int)

LCDSIM_REPLACE(int, statx, int from, const char* path, int flags, unsigned mask,
               struct statx* about) {
  Place place(from, path, (flags & AT_SYMLINK_NOFOLLOW) == 0);
  return place.numbered(LCDSIM_REAL(statx)(from, place.stand_in(), flags, mask, about), about);
}

// Programs that were built before glibc 2.33 call these.
#define VERSIONED(name, present, About)                                       \
  LCDSIM_REPLACE(int, name, int /*version*/, const char* path, About about) { \
    return lcdsim_##present(path, about);                                     \
  }
VERSIONED(__xstat, stat, struct stat*)
VERSIONED(__xstat64, stat64, struct stat64*)
VERSIONED(__lxstat, lstat, struct stat*)
VERSIONED(__lxstat64, lstat64, struct stat64*)

LCDSIM_REPLACE(DIR*, opendir, const char* path) {
  return LCDSIM_REAL(opendir)(Place(AT_FDCWD, path).stand_in(true));
}

#define REDIRECT_SCAN(name)                                                              \
  LCDSIM_REPLACE(int, name, const char* path, void* list, void* filter, void* order) {   \
    return LCDSIM_REAL(name)(Place(AT_FDCWD, path).stand_in(true), list, filter, order); \
  }
REDIRECT_SCAN(scandir)
REDIRECT_SCAN(scandir64)

/// libgpiod 2 asks for the subsystem of the chip's numbers.
LCDSIM_REPLACE(char*, realpath, const char* path, char* resolved) {
  const Place place(AT_FDCWD, path);
  const bool is_subsystem =
      path != nullptr && !folder().empty() && std::strcmp(path, "/sys/dev/char/1:0/subsystem") == 0;
  if (!is_subsystem && !place.is(Treatment::Device)) return LCDSIM_REAL(realpath)(path, resolved);
  const char* const answer = is_subsystem ? "/sys/bus/gpio" : place.path().data();
  return resolved != nullptr
             ? static_cast<char*>(std::memcpy(resolved, answer, std::strlen(answer) + 1))
             : strdup(answer);
}

// ---- Transfers.

LCDSIM_REPLACE(ssize_t, read, int descriptor, void* bytes, std::size_t size) {
  const long result = call_on_device(Operation::Read, descriptor, address_of(bytes), size);
  return result != natively ? result : LCDSIM_REAL(read)(descriptor, bytes, size);
}

LCDSIM_REPLACE(ssize_t, __read_chk, int descriptor, void* bytes, std::size_t size,
               std::size_t room) {
  return size <= room ? lcdsim_read(descriptor, bytes, size)
                      : LCDSIM_REAL(__read_chk)(descriptor, bytes, size, room);
}

LCDSIM_REPLACE(ssize_t, write, int descriptor, const void* bytes, std::size_t size) {
  const long result = call_on_device(Operation::Write, descriptor, address_of(bytes), size);
  return result != natively ? result : LCDSIM_REAL(write)(descriptor, bytes, size);
}

/// Only to the start, which is where sysfs is read again from.
LCDSIM_REPLACE(off_t, lseek64, int descriptor, off_t offset, int from) {
  const off_t place = LCDSIM_REAL(lseek64)(descriptor, offset, from);
  if (place >= 0 || offset != 0 || from != SEEK_SET) return place;
  const long result = call_on_device(Operation::Rewind, descriptor, 0, 0);
  return result != natively ? result : place;
}
LCDSIM_REPLACE(off_t, lseek, int descriptor, off_t offset, int from) {
  return lcdsim_lseek64(descriptor, offset, from);
}

/// Whether it is a device, which is then at its start if it has one.
static bool starts_over(int descriptor, off_t offset) {
  const int error = errno;
  const bool is_device =
      offset == 0 && call_on_device(Operation::Rewind, descriptor, 0, 0) != natively;
  errno = error;
  return is_device;
}
LCDSIM_REPLACE(ssize_t, pread64, int descriptor, void* bytes, std::size_t size, off_t offset) {
  return starts_over(descriptor, offset) ? lcdsim_read(descriptor, bytes, size)
                                         : LCDSIM_REAL(pread64)(descriptor, bytes, size, offset);
}
LCDSIM_REPLACE(ssize_t, pread, int descriptor, void* bytes, std::size_t size, off_t offset) {
  return lcdsim_pread64(descriptor, bytes, size, offset);
}
/// The devices have no write_iter(), so each part is a transfer of its own.
LCDSIM_REPLACE(ssize_t, writev, int descriptor, const iovec* parts, int count) {
  if (device_behind(descriptor) == 0) return LCDSIM_REAL(writev)(descriptor, parts, count);
  ssize_t total = 0;
  for (const iovec* part = parts; part < parts + count; ++part) {
    if (part->iov_len == 0) continue;
    const ssize_t written = lcdsim_write(descriptor, part->iov_base, part->iov_len);
    if (written < 0) return total > 0 ? total : -1;
    total += written;
    if (static_cast<std::size_t>(written) < part->iov_len) break;
  }
  return total;
}

LCDSIM_REPLACE(ssize_t, pwrite64, int descriptor, const void* bytes, std::size_t size,
               off_t offset) {
  return starts_over(descriptor, offset) ? lcdsim_write(descriptor, bytes, size)
                                         : LCDSIM_REAL(pwrite64)(descriptor, bytes, size, offset);
}
LCDSIM_REPLACE(ssize_t, pwrite, int descriptor, const void* bytes, std::size_t size, off_t offset) {
  return lcdsim_pwrite64(descriptor, bytes, size, offset);
}

LCDSIM_REPLACE(int, ioctl, int descriptor, unsigned long request, ...) {
  va_list more;
  va_start(more, request);
  void* const argument = va_arg(more, void*);
  va_end(more);
  const auto code = static_cast<unsigned>(request);
  const bool is_for_any_file = code == FIOCLEX || code == FIONCLEX || code == FIONBIO;
  const long result =
      is_for_any_file ? natively
                      : call_on_device(Operation::Ioctl, descriptor, code, address_of(argument));
  return result != natively ? static_cast<int>(result)
                            : LCDSIM_REAL(ioctl)(descriptor, request, argument);
}

// ---- The network, which answers in real time.

LCDSIM_REPLACE(int, listen, int descriptor, int backlog) {
  const int result = LCDSIM_REAL(listen)(descriptor, backlog);
  sockaddr_in6 own{};  // which has its port where sockaddr_in has
  socklen_t size = sizeof own;
  if (result == 0 && getsockname(descriptor, reinterpret_cast<sockaddr*>(&own), &size) == 0 &&
      (own.sin6_family == AF_INET || own.sin6_family == AF_INET6))
    tell({Operation::Listen, 0, {ntohs(own.sin6_port)}});
  return result;
}

LCDSIM_REPLACE(int, connect, int descriptor, const sockaddr* address, socklen_t size) {
  const auto* const four = reinterpret_cast<const sockaddr_in*>(address);
  const auto* const six = reinterpret_cast<const sockaddr_in6*>(address);
  if (address != nullptr && size >= sizeof *four &&
      (address->sa_family == AF_INET || address->sa_family == AF_INET6)) {
    const bool is_here = address->sa_family == AF_INET
                             ? ntohl(four->sin_addr.s_addr) >> 24 == IN_LOOPBACKNET
                             : IN6_IS_ADDR_LOOPBACK(&six->sin6_addr);
    tell({Operation::Connect, 0, {descriptor, is_here ? ntohs(four->sin_port) : -1}});
  }
  return LCDSIM_REAL(connect)(descriptor, address, size);
}

}  // namespace lcdsim::linux::preload
