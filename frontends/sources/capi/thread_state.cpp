#include "thread_state.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include <fcntl.h>
#include <link.h>
#include <sys/stat.h>
#include <unistd.h>

namespace lcdsim::capi {
namespace {

struct Range {
  std::uintptr_t begin, end;

  static Range of(const void* object, std::size_t size) {
    return {reinterpret_cast<std::uintptr_t>(object),
            reinterpret_cast<std::uintptr_t>(object) + size};
  }
  bool has(std::uintptr_t address) const { return address >= begin && address < end; }
};

struct Registers {
  std::uintptr_t pc, sp;
  Range general, floating_point;
};

/// Below the stack pointer, and still the interrupted function's.
constexpr std::uintptr_t red_zone = 128;

Range program{UINTPTR_MAX, 0};

Registers registers_of([[maybe_unused]] const mcontext_t& machine) {
#if defined(__x86_64__)
  const auto& unit = *machine.fpregs;
  return {static_cast<std::uintptr_t>(machine.gregs[REG_RIP]),
          static_cast<std::uintptr_t>(machine.gregs[REG_RSP]),
          Range::of(machine.gregs, (REG_RIP + 1) * sizeof(greg_t)),
          Range::of(unit._st, sizeof unit._st + sizeof unit._xmm)};
#elif defined(__aarch64__)
  constexpr std::size_t fpsimd_context_size = 528;
  return {machine.pc, machine.sp, Range::of(machine.regs, sizeof machine.regs),
          Range::of(machine.__reserved, fpsimd_context_size)};
#else
  return {};
#endif
}

__attribute__((no_sanitize("address"))) std::uint64_t mixed(std::uint64_t hash, Range range,
                                                            Range except = {},
                                                            Range and_except = {}) {
  constexpr std::uint64_t odd_multiplier = 0x9E3779B97F4A7C15;
  for (std::uintptr_t at = range.begin; at < range.end; at += sizeof hash) {
    if (except.has(at) || and_except.has(at)) continue;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the address is from a register or the kernel
    const std::uint64_t word = *reinterpret_cast<const volatile std::uint64_t*>(at);
    hash = (hash ^ hash >> 32 ^ word) * odd_multiplier;
  }
  return hash;
}

}  // namespace

void find_program() {
  // The first object is the program itself.
  dl_iterate_phdr(
      [](dl_phdr_info* object, std::size_t /*size*/, void* /*data*/) {
        for (int index = 0; index < object->dlpi_phnum; ++index) {
          const auto& segment = object->dlpi_phdr[index];
          if (segment.p_type != PT_LOAD) continue;
          const std::uintptr_t begin = object->dlpi_addr + segment.p_vaddr;
          program = {std::min(program.begin, begin),
                     std::max<std::uintptr_t>(program.end, begin + segment.p_memsz)};
        }
        return 1;
      },
      nullptr);
}

std::uint64_t hash_of_registers(const mcontext_t& machine) {
  constexpr std::uintptr_t frame = 256;
  const auto [pc, sp, general, floating_point] = registers_of(machine);
  if (!program.has(pc)) return 0;
  return mixed(mixed(mixed(pc, general), floating_point), {sp - red_zone, sp + frame}) | 1;
}

std::uint64_t hash_of_memory(const mcontext_t& machine, const void* own, std::size_t size) {
  // Anything larger is a sanitizer's shadow.
  constexpr std::uintptr_t largest_mapping = 1 << 30, handler_stack = 64 << 10;
  // Not on the heap, which must stay as it is.
  static char maps[1 << 20];
  const int file = open("/proc/self/maps", O_RDONLY | O_CLOEXEC);
  std::size_t length = 0;
  for (ssize_t count = 0; (count = read(file, maps + length, sizeof maps - 1 - length)) > 0;)
    length += count;
  close(file);
  maps[length] = '\0';

  const std::uintptr_t sp = registers_of(machine).sp;
  // Without the list nothing is proven, so no two answers are alike.
  static std::uint64_t failures = 0;
  std::uint64_t hash = length == 0 ? ++failures : 0;
  for (char *line = maps, *end = nullptr; (end = std::strchr(line, '\n')) != nullptr;
       line = end + 1) {
    const Range mapping{std::strtoull(line, &line, 16), std::strtoull(line + 1, &line, 16)};
    if (std::strncmp(line, " rw", 3) == 0 && line[4] == 'p' &&
        mapping.end - mapping.begin <= largest_mapping)
      hash = mixed(hash, mapping, {sp - handler_stack, sp - red_zone}, Range::of(own, size));
  }
  return hash;
}

bool has_other_threads() {
  constexpr nlink_t links_with_one_thread = 3;
  struct stat about {};
  return stat("/proc/self/task", &about) == 0 && about.st_nlink > links_with_one_thread;
}

}  // namespace lcdsim::capi
