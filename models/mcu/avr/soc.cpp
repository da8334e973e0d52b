#include "soc.hpp"

#include <lcdsim/buses/checks/mcu_rules.hpp>

namespace lcdsim::mcu::avr {

Soc::Soc(const Chip& model, Cpu& core, Board& its_board, const Clock& clock)
    : chip(model),
      cpu(core),
      board(its_board),
      scheduler(core, clock),
      gpio(model, io, core, scheduler, its_board) {
  cpu.reset(*this);
  for (const auto& [used, what] : chip.unmodelled) {
    on_write(used.address, [this, field = used, feature = what](const Write& write) {
      if (write.sets(field)) not_modelled(write.at, std::string(feature));
    });
  }
}

inline Register& Soc::reach(const Cpu::Access& access, bool only_reads) {
  Register& target = io.define(access.address);
  if (only_reads && target.is_status) {
    scheduler.ring_until(access.at);
  } else {
    settle(access.at);
  }
  for (const auto& update : target.before) update(access.at);
  return target;
}

std::uint8_t Soc::read(const Cpu::Access& access) {
  const Register& source = reach(access, true);
  if (access.only_bit != 0) return io[access.address];
  const std::uint8_t value = source.read ? source.read(access.at) : io[access.address];
  if (cpu.interrupts_enabled() && requests_interrupt()) cpu.yield();
  if (source.is_status && put_out_late_edges) {
    cpu.skip_polls(value);
    return value;
  }
  if (source.name.empty()) return value;
  const std::uint8_t tested = cpu.tested_bits();
  const std::uint32_t poll = tested << 10 | access.address;
  polls.read(
      poll, value & tested, board.activity(), [&] { return time_of(access.at); },
      [&](PollSite& site) {
        cpu.save(site.state);
        site.tested = tested;
      });
  if (!polls.knows(poll)) new_poll_at = access.at;
  return value;
}

void Soc::write(const Cpu::Access& access, std::uint8_t value) {
  const Register& target = reach(access, false);
  if (access.only_bit != 0 && !chip.is_classic)
    value &= access.only_bit | ~(target.flags | target.strobes);
  const std::uint8_t was = io[access.address],
                     writable = ~(target.read_only | target.flags | target.strobes);
  const std::uint8_t kept =
      (value & writable) | (was & target.read_only & ~target.flags) | (was & target.flags & ~value);
  if (target.gate != nullptr && io.has(target.gate->off)) {
    if (kept != was && target.gate->drives_display) {
      board.checker().report(mcu_rules::clock_off, time_of(access.at),
                             "{} ignored a write, because its bit in PRR is set",
                             target.gate->peripheral);
    }
    return;
  }
  io[access.address] = kept;
  for (const auto& act : target.after) act({access.at, value, was});
  if (requests_interrupt()) cpu.yield();
}

}  // namespace lcdsim::mcu::avr
