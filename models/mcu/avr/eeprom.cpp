#include "peripherals.hpp"

namespace lcdsim::mcu::avr {
namespace {

// EEPM1..0
constexpr unsigned erase_and_write = 0, erase_only = 1, write_only = 2;
constexpr Time half_write_time = 1800_us;
/// For which the CPU is halted.
constexpr Cycle read_cycles = 4, write_cycles = 2;

class Eeprom final : public Peripheral {
 public:
  Eeprom(Soc& soc, std::vector<std::uint8_t>& contents)
      : soc_(soc), io_(soc.io), contents_(contents) {
    io_.define(EECR).strobes = EEMPE.mask | EERE.mask;
    io_.define(EECR).read_only = EEPE.mask;
    soc.on_write(EECR, [this](const Write& write) { control(write); });
    for (const int address : {int{EEAR}, EEAR + 1}) {
      soc.on_write(address, [this, address](const Write& write) {
        if (alarm_.is_set()) io_[address] = write.was;
      });
    }
    soc.interrupts.add({{soc.chip.eeprom.vector, EERIE, is_ready_}});
    io_.set(is_ready_, true);
  }

 private:
  void control(const Write& write) {
    if (alarm_.is_set()) return;
    std::uint8_t& cell = contents_[(io_[EEAR + 1] << 8 | io_[EEAR]) % contents_.size()];
    if (write.sets(EERE)) {
      io_[EEDR] = cell;
      soc_.cpu.stall(read_cycles);
    }
    if (write.sets(EEPE) && sequence_.take(write.at)) {
      const unsigned mode = soc_.chip.is_classic ? erase_and_write : io_[EEPM];
      cell = (mode == write_only ? cell : 0xFF) & (mode == erase_only ? 0xFF : io_[EEDR]);
      soc_.scheduler.set(
          alarm_, soc_.time_of(write.at) +
                      (mode == erase_and_write ? soc_.chip.eeprom.write_time : half_write_time));
      soc_.cpu.stall(write_cycles);
      show_state();
    } else if (write.sets(EEMPE)) {
      sequence_.open(write.at);
    }
  }

  void show_state() {
    io_.set(EEPE, alarm_.is_set());
    io_.set(is_ready_, !alarm_.is_set());
  }

  Soc& soc_;
  Io& io_;
  std::vector<std::uint8_t>& contents_;
  const IoAddress EECR = soc_.chip.eeprom.eecr, EEDR = EECR + 1, EEAR = EECR + 2;
  const Field EEPM = bits(EECR, 5, 4), EERIE = flag(EECR, 3), EEMPE = flag(EECR, 2),
              EEPE = flag(EECR, 1), EERE = flag(EECR, 0);
  Field is_ready_ = io_.hidden_flag();
  TimedSequence sequence_;
  Alarm alarm_{[this](Cycle /*at*/) { show_state(); }};
};

}  // namespace

void add_eeprom(Soc& soc, std::vector<std::uint8_t>& contents) { soc.add<Eeprom>(contents); }

}  // namespace lcdsim::mcu::avr
