#include <lcdsim/buses/parallel/strobe_master.hpp>
#include <lcdsim/models/sbn1661g/controller.hpp>
#include <lcdsim/models/st7789v/pixels.hpp>

#include "bus_hosts.hpp"

namespace lcdsim {
namespace {

class ParallelHost : public Host {
 protected:
  ParallelHost(DisplayLink& link, const StrobePins& pins)
      : Host(link), master_(driver(), pins, device().limits().front()) {}

  StrobeMaster& master() { return master_; }
  Timing& timing() override { return master_.timing(); }

 private:
  StrobeMaster master_;
};

class CharacterHost final : public ParallelHost {
 public:
  CharacterHost(DisplayLink& link, PinSet select)
      : ParallelHost(link, StrobePins::m6800(Pin::RS, Pin::E, select)) {}

 private:
  void set_width(int lines) override {
    four_bits_ = lines == 4;
    if (four_bits_) driver().set(db0_7.pins() - db4_7.pins(), Level::Floating);
  }

  void write_nibble(std::uint32_t value) override {
    master().write(Register::Command, db4_7, value);
  }

  void write_words(Register target, Span<std::uint32_t> words) override {
    if (!four_bits_) return master().write(target, db0_7, words[0]);
    master().write(target, db4_7, words[0] >> 4);
    master().write(target, db4_7, words[0]);
  }

  Words read_words(Register source, std::size_t /*count*/,
                   std::optional<int> /*dummies*/) override {
    if (!four_bits_) return {master().read(source, db0_7)};
    const std::uint32_t high = master().read(source, db4_7);
    return {high << 4 | master().read(source, db4_7)};
  }

  bool four_bits_ = false;
};

class TwoChipHost final : public ParallelHost {
 public:
  TwoChipHost(DisplayLink& link, Bus bus)
      : ParallelHost(link, sbn1661g::strobe_pins(bus, true, true)) {}

 private:
  void select_chips(bool left, bool right) override {
    master().use(sbn1661g::strobe_pins(setup().bus, left, right));
  }

  void write_words(Register target, Span<std::uint32_t> words) override {
    master().write(target, db0_7, words[0]);
  }

  Words read_words(Register source, std::size_t /*count*/,
                   std::optional<int> /*dummies*/) override {
    return {master().read(source, db0_7)};
  }
};

class TftHost final : public ParallelHost {
 public:
  explicit TftHost(DisplayLink& link)
      : ParallelHost(link, StrobePins::i8080(Pin::DC, Pin::CS)),
        lines_(st7789v::BusLines::of(setup())) {}

 private:
  bool moves_pixels() const {
    using namespace st7789v;
    return opcode_ == RAMWR || opcode_ == WRMEMC || opcode_ == RAMRD || opcode_ == RDMEMC;
  }
  std::uint32_t data_mask() const { return moves_pixels() ? lines_.pixels : lines_.commands; }

  void write_words(Register target, Span<std::uint32_t> words) override {
    if (target == Register::Command) {
      opcode_ = words[0];
      dummy_pending_ = true;
    }
    const std::uint32_t mask = target == Register::Command ? lines_.commands : data_mask();
    for (const std::uint32_t word : words)
      master().write(target, db0_17, st7789v::deposit(word, mask));
  }

  Words read_words(Register source, std::size_t count, std::optional<int> dummies) override {
    const auto next = [&] {
      return st7789v::extract(master().read(source, db0_17, moves_pixels()), data_mask());
    };
    for (int left = dummies.value_or(dummy_pending_ ? 1 : 0); left > 0; --left) next();
    dummy_pending_ = false;
    Words words;
    while (words.size() < count) words.push_back(next());
    return words;
  }

  st7789v::BusLines lines_;
  std::uint32_t opcode_ = 0;
  bool dummy_pending_ = false;
};

}  // namespace

std::unique_ptr<Host> make_parallel_host(DisplayLink& link) {
  const Port port = link.look(0_ps).port();
  if (port.pins.has(Pin::RS)) return std::make_unique<CharacterHost>(link, port.pins & Pin::CS);
  if (port.pins.has(Pin::A0)) return std::make_unique<TwoChipHost>(link, port.bus);
  return std::make_unique<TftHost>(link);
}

}  // namespace lcdsim
