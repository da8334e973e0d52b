#include "peripherals.hpp"

namespace lcdsim::mcu::avr {
namespace {

constexpr Time page_time = 4500_us;

/// SPM. The CPU is halted for each page, as if it were always in the section that is written.
class SelfProgramming final : public Peripheral {
 public:
  explicit SelfProgramming(Soc& soc) : soc_(soc), buffer_(soc.chip.page_size, 0xFF) {
    soc.io.define(SPMCSR).strobes = 0x7F;
    soc.on_write(SPMCSR, [this](const Write& write) {
      command_ = write.value;
      sequence_.open(write.at);
      if (write.sets(SIGRD) || write.sets(BLBSET))
        soc_.not_modelled(write.at, "the fuses or the signature");
      if (write.sets(SPMIE)) soc_.not_modelled(write.at, "the SPM interrupt");
    });
    soc.on_spm = [this] { execute(); };
  }

 private:
  void execute() {
    if (!sequence_.take(soc_.cpu.cycle()) || SPMEN.in(command_) == 0) return;
    const auto [address, word] = soc_.cpu.spm_operands();
    const Address offset = address % buffer_.size() & ~1U,
                  page = address - address % buffer_.size();
    if (OPERATION.in(command_) == 0) {
      buffer_[offset] = word & 0xFF;
      buffer_[offset + 1] = word >> 8;
    }
    if (PGERS.in(command_) == 0 && PGWRT.in(command_) == 0) return;
    for (Address index = 0; index < buffer_.size(); ++index) {
      std::uint8_t& byte = soc_.cpu.programmed(page + index);
      byte = PGERS.in(command_) != 0 ? 0xFF : byte & std::exchange(buffer_[index], 0xFF);
    }
    soc_.cpu.stall(soc_.scheduler.clock().cycles_in(page_time));
    soc_.cpu.yield();
  }

  Soc& soc_;
  const IoAddress SPMCSR = soc_.chip.spmcsr;
  const Field SPMIE = flag(SPMCSR, 7), SIGRD = flag(SPMCSR, 5), BLBSET = flag(SPMCSR, 3),
              PGWRT = flag(SPMCSR, 2), PGERS = flag(SPMCSR, 1), SPMEN = flag(SPMCSR, 0),
              OPERATION = bits(SPMCSR, 5, 1);
  std::vector<std::uint8_t> buffer_;
  std::uint8_t command_ = 0;
  TimedSequence sequence_;
};

}  // namespace

void add_self_programming(Soc& soc) { soc.add<SelfProgramming>(); }

}  // namespace lcdsim::mcu::avr
