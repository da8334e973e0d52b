#include "unwinder.hpp"

#include <optional>

#include <lcdsim/buses/core/names.hpp>

namespace lcdsim::mcu::avr {
namespace {

bool is_push(std::uint16_t op) { return (op & 0xFE0F) == 0x920F; }
bool is_indirect_call(std::uint16_t op) { return (op & 0xFFEF) == 0x9509; }

/// Where the CALL or RCALL (or else JMP or RJMP) at `at` goes, if there is one of `size` bytes.
std::optional<Address> target_of(const Image& image, Address at, Address size, bool call) {
  const std::uint16_t op = image.word_at(at);
  if (size == 4 && (op & 0xFE0E) == (call ? 0x940E : 0x940C)) {
    return 2 * ((op & 0x1F0U) << 13 | (op & 1U) << 16 | image.word_at(at + 2));
  }
  if (size == 2 && (op & 0xF000) == (call ? 0xD000 : 0xC000)) {
    return at + 2 + 2 * (static_cast<std::int16_t>(op << 4) >> 4);
  }
  return std::nullopt;
}

/// The registers that a function's prologue saves.
std::size_t pushes_of(const Image& image, const Function& function) {
  std::size_t count = 0;
  for (Address at = function.start; at < function.end; at += 2) {
    const std::uint16_t op = image.word_at(at);
    const bool saves_status = (op & 0xF9F0) == 0xB000 || op == 0x2411;  // IN r0, CLR r1
    if (!is_push(op) && !saves_status) break;
    count += is_push(op) ? 1 : 0;
  }
  return count;
}

bool leads_to(const Program& program, const Image& image, Address target, const Function& callee,
              int jumps) {
  if (target == callee.start) return true;
  const Function* called = program.function_at(target);
  if (called == nullptr || jumps == 0) return false;
  // A function may end by jumping to another, which then returns in its place.
  for (Address at = called->start; at < called->end; at += 2) {
    for (const Address size : {2, 4}) {
      const auto next = target_of(image, at, size, false);
      const bool leaves = next && (*next < called->start || *next >= called->end);
      if (leaves && leads_to(program, image, *next, callee, jumps - 1)) return true;
    }
  }
  return false;
}

/// The AVR has no frame chain. So this looks up the stack for an address that follows a call to
/// `callee`, and returns the address of that call.
std::optional<Address> caller(const Program& program, const Image& image, const Function& callee,
                              const CpuState& cpu, std::size_t& depth) {
  const bool is_interrupt = starts_with(callee.name, "__vector_");
  for (depth += pushes_of(image, callee); depth + cpu.address_size <= cpu.stack.size(); ++depth) {
    Address back = 0;
    for (int byte = 0; byte < cpu.address_size; ++byte) back = back << 8 | cpu.stack[depth + byte];
    back *= 2;
    if (back < 4 || program.function_at(back - 2) == nullptr) continue;
    bool fits = is_interrupt || is_indirect_call(image.word_at(back - 2));
    for (const Address size : {2, 4}) {
      const auto target = target_of(image, back - size, size, true);
      fits = fits || (target && leads_to(program, image, *target, callee, 2));
    }
    if (!fits) continue;
    depth += cpu.address_size;
    return is_interrupt ? back : back - 2;
  }
  return std::nullopt;
}

}  // namespace

Backtrace backtrace_of(const Program& program, const Image& image, const CpuState& cpu) {
  Backtrace calls;
  std::size_t depth = 0;
  for (std::optional<Address> pc = cpu.pc; pc && calls.size() < max_frames;) {
    calls.push_back(*pc);
    const Function* function = program.function_at(*pc);
    pc = function != nullptr && function->name != "main"
             ? caller(program, image, *function, cpu, depth)
             : std::nullopt;
  }
  return calls;
}

}  // namespace lcdsim::mcu::avr
