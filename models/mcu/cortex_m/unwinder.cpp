#include "unwinder.hpp"

#include <dwarf.h>
#include <elfutils/libdw.h>

namespace lcdsim::mcu::cortex_m {

Snapshot::Snapshot(Cpu& cpu) : process_sp(cpu.uses_psp ? cpu.r[sp] : cpu.other_sp) {
  std::copy_n(cpu.r.begin(), r.size(), r.begin());
  r[pc] = cpu.address();
  const auto keep = [&](Window& window, Word top) {
    for (const Memory::Region* region : {&cpu.memory().ram, &cpu.memory().more_ram}) {
      if (!region->holds(top, 4)) continue;
      window.start = top;
      window.size = static_cast<Word>(
          std::min(window.bytes.size(), region->bytes.size() - (top - region->base)));
      std::memcpy(window.bytes.data(), &region->bytes[top - region->base], window.size);
    }
  };
  keep(stacks_[0], r[sp]);
  if (cpu.exception != no_exception) keep(stacks_[1], process_sp);
}

std::optional<Word> Snapshot::word_at(Word address) const {
  for (const Window& window : stacks_) {
    if (std::uint64_t{address - window.start} + 4 > window.size) continue;
    Word word = 0;
    std::memcpy(&word, &window.bytes[address - window.start], 4);
    return word;
  }
  return std::nullopt;
}

namespace {

using Frame = std::array<Word, 16>;

/// Makes `frame` that of the caller, with the return address as its PC.
bool unwind(const Program& program, Frame& frame, Word address, const Snapshot& snapshot) {
  Dwarf_CFI* const table = dwarf_getcfi(program.dwarf.get());
  Dwarf_Frame* found = nullptr;
  if (table == nullptr || dwarf_cfi_addrframe(table, address, &found) != 0) return false;
  const std::unique_ptr<Dwarf_Frame, void (*)(void*)> rules(found, std::free);

  Dwarf_Op* steps = nullptr;
  std::size_t count = 0;
  if (dwarf_frame_cfa(found, &steps, &count) != 0 || count != 1 || steps->atom != DW_OP_bregx ||
      steps->number >= pc)
    return false;
  const auto cfa = static_cast<Word>(frame[steps->number] + steps->number2);
  const Frame callee = frame;
  for (int index = 4; index <= lr; ++index) {
    Dwarf_Op space[3];
    if (index == sp || dwarf_frame_register(found, index, space, &steps, &count) != 0 || count == 0)
      continue;
    if (steps->atom == DW_OP_regx && steps->number < pc) frame[index] = callee[steps->number];
    if (steps->atom != DW_OP_call_frame_cfa) continue;
    const auto saved = snapshot.word_at(cfa + static_cast<Word>(count > 1 ? steps[1].number : 0));
    if (!saved) return false;
    frame[index] = *saved;
  }
  frame[sp] = cfa;
  frame[pc] = frame[lr];
  return frame[sp] != callee[sp] || (frame[pc] & ~Word{1}) != (callee[pc] & ~Word{1});
}

/// An RTOS starts a task with the address of a function in LR, which never called it.
bool follows_a_call(const Program& program, Word link) {
  const Word address = (link & ~Word{1}) - 4;
  for (const auto& [start, bytes] : program.segments) {
    if (std::uint64_t{address - start} + 4 > bytes.size()) continue;
    Word code = 0;
    std::memcpy(&code, &bytes[address - start], 4);
    const bool is_bl = (code & 0xD000F800) == 0xD000F000,
               is_blx = (code & 0xFF870000) == 0x47800000;
    return is_bl || is_blx;
  }
  return true;  // in RAM
}

}  // namespace

Backtrace backtrace_of(const Program& program, const Snapshot& snapshot) {
  Backtrace calls;
  Frame frame = snapshot.r;
  for (Word address = frame[pc]; calls.size() < max_frames;) {
    calls.push_back(address);
    const Function* const function = program.function_at(address);
    if (function != nullptr && function->name == "main") break;
    // A jump into nowhere has left its caller in LR.
    const bool is_astray =
        address == snapshot.r[pc] && !program.functions.empty() && function == nullptr;
    if (is_astray) frame[pc] = frame[lr];
    if (!is_astray && !unwind(program, frame, address, snapshot)) break;
    // The call is just before where it returns to.
    address = (frame[pc] & ~Word{1}) - 2;
    if (const Word code = frame[pc]; code >= Cpu::exc_return) {
      const Word saved_at = bit(code, 2) ? snapshot.process_sp : frame[sp];
      const auto psr = snapshot.word_at(saved_at + 28), link = snapshot.word_at(saved_at + 20);
      if (!psr || !link) break;
      frame[lr] = *link;
      frame[pc] = address = snapshot.word_at(saved_at + 24).value_or(0);
      frame[sp] = saved_at + (bit(code, 4) ? 0x20 : 0x68) + (bit(*psr, 9) ? 4 : 0);
    } else if (!follows_a_call(program, code)) {
      break;
    }
    if (program.function_at(address) == nullptr) break;
  }
  return calls;
}

}  // namespace lcdsim::mcu::cortex_m
