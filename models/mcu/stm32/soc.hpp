#pragma once

#include <lcdsim/buses/core/span.hpp>
#include <lcdsim/models/mcu/core/mcu.hpp>
#include <lcdsim/models/mcu/core/poll_watch.hpp>
#include <lcdsim/models/mcu/cortex_m/system_control.hpp>

#include "chip.hpp"

namespace lcdsim::mcu::stm32 {

class Fsmc;
class Gpio;
class Soc;
class Stream;

/// The hardware behind a block. By itself, it keeps what is written to it.
class Peripheral {
 public:
  Peripheral(Soc& chip, const Block& own) : block(own), soc_(chip) {}
  Peripheral(const Peripheral&) = delete;
  Peripheral& operator=(const Peripheral&) = delete;
  virtual ~Peripheral() = default;

  /// Of whole words. A narrower write has the rest from stored().
  virtual Word read(Word offset, Cycle /*at*/) { return stored(offset); }
  virtual void write(Word offset, Word value, Cycle /*at*/) { stored(offset) = value; }
  virtual void reset(Cycle /*at*/) { registers_ = {}; }
  /// A DMA stream has started, a pin has been switched, or the user has changed an input.
  virtual void reevaluate(Cycle /*at*/) {}
  /// For hardware that works in batches: brings its registers up to date, and perhaps its pins.
  virtual void catch_up(Cycle /*at*/, bool /*with_pins*/) {}
  /// Whether the display's traffic may depend on it.
  virtual bool drives_display() const { return false; }
  /// Whether a narrower write to this register has an effect on the bits beside it.
  virtual bool takes_whole_words(Word /*offset*/) const { return false; }
  /// Whether reading it looks at pins. A loop that reads anything else is waiting for hardware.
  virtual bool reads_pins() const { return false; }
  /// Why a register keeps a value, as the end of a sentence; empty if it cannot say.
  virtual std::string_view why_stuck(Word /*offset*/, Word /*value*/) const { return {}; }
  /// The lines on which it has been speaking a protocol, if those are beyond doubt.
  virtual std::map<Pin, Line> bus_lines(Protocol /*protocol*/) const { return {}; }

  Word& stored(Word offset) { return registers_[offset / 4]; }
  Word stored(Word offset) const { return registers_[offset / 4]; }
  bool has(Field field) const { return field.is_in(stored(field.offset)); }
  Word get(Field field) const { return field.in(stored(field.offset)); }

  const Block& block;

 protected:
  /// Bits that put something to use that is not modelled.
  struct Unmodelled {
    Field used;
    std::string_view what;
  };

  void put(Field field, Word value) {
    stored(field.offset) = merged(stored(field.offset), field.mask, field.of(value));
  }
  void set(Field field) { stored(field.offset) |= field.mask; }
  void clear(Field field) { stored(field.offset) &= ~field.mask; }
  void report_use_of(Span<Unmodelled> features, Cycle at);
  void set_interrupt(std::size_t which, bool is_high);

  Soc& soc_;

 private:
  std::array<Word, 256> registers_{};
};

/// A chip from one reset to the next.
class Soc final : public Cpu::Bus {
 public:
  struct Crash {
    std::string why;
    Cause cause;
    Cycle at;
    bool has_repeated = false;  ///< with nothing changed
  };

  Soc(const Chip& model, Frequency crystal_rate, Cpu& core, Board& its_board, Time start);
  ~Soc();
  Soc(const Soc&) = delete;
  Soc& operator=(const Soc&) = delete;

  Time time_of(Cycle cycle) const { return scheduler.clock().time_of(cycle); }
  void not_modelled(Cycle at, const std::string& what) { board.not_modelled(time_of(at), what); }
  template <class... Args>
  void differs(Cycle at, fmt::format_string<Args...> format, Args&&... args) {
    board.differs(time_of(at), fmt::format(format, std::forward<Args>(args)...));
  }
  template <class... Args>
  void report(const Rule& rule, Cycle at, fmt::format_string<Args...> format, Args&&... args) {
    board.checker().report(rule, time_of(at), format, std::forward<Args>(args)...);
  }
  /// The code behind what is happening now.
  Cause cause() const;
  /// The CPU's cycles in one of the bus that an address is on.
  Cycle divider_at(Word address) const;
  void catch_up(Cycle at, bool with_pins);
  void reevaluate(Cycle at);
  /// Says whether catch_up() has to reach it.
  void set_working(Peripheral& peripheral, bool is_working);
  /// Whether RCC gives it a clock, and does not hold it in reset.
  bool is_clocked(const Block& block) const;
  bool is_held_in_reset(const Block& block) const;
  Frequency rate_at(Word address) const {
    return {scheduler.clock().rate().hertz / static_cast<double>(divider_at(address))};
  }
  std::string name_of(Word address);
  Peripheral* peripheral_at(Word address);
  /// As the CPU or the DMA does. They throw Fault.
  Word read_register(Word address, Cycle at);
  void write_register(Word address, Word size, Word value, Cycle at);

  const Chip& chip;
  const Frequency crystal;
  Cpu& cpu;
  Board& board;
  Scheduler scheduler;
  SystemControl system;
  std::unique_ptr<Gpio> gpio;
  std::vector<std::unique_ptr<Peripheral>> peripherals;
  // These peripherals enter themselves.
  Peripheral* rcc = nullptr;
  Word* reset_flags = nullptr;  ///< RCC_CSR
  Fsmc* fsmc = nullptr;
  Cycle ready_at = 0;  ///< until which the latest access keeps its master waiting
  std::array<std::array<Stream*, 8>, 2> streams{};  ///< of DMA1 and DMA2; null where there is none
  std::array<Cycle, 2> apb_dividers{1, 1};
  /// For each interrupt, a bit for each of the sources that share it.
  std::array<std::uint32_t, exception_count> requests{};
  Alarm input_change{[this](Cycle at) { reevaluate(at); }};
  /// For hardware that has moved the pins without the board's knowing of each edge.
  std::function<void(Time)> note_edge = [](Time /*at*/) {};
  PollWatch<Cause> polls;
  std::optional<Crash> fault;  ///< that the program has yet to recover from

 private:
  struct Wait {
    Word place = 0;
    Cycle first_slack = 0, slack = 0;
  };

  Word read(Word address, Word size) override;
  void write(Word address, Word size, Word value) override;
  void before_watched_write() override { catch_up(cpu.cycle(), false); }
  void on_fault(const Fault& what) override;

  Word read_system_memory(Word address) const;
  void reach_nothing(Word address, Cycle at);
  void discount_wait();

  std::array<Peripheral*, 256> by_address_{};
  std::vector<Peripheral*> working_;
  std::array<Wait, 4> waits_{};
  bool is_catching_up_ = false;
};

}  // namespace lcdsim::mcu::stm32
