#include "firmware.hpp"

#include <algorithm>
#include <chrono>

#include <avr_uart.h>
#include <lcdsim/frontends/firmware/avr/peripherals.hpp>
#include <unistd.h>

namespace lcdsim::firmware {
namespace {

/// How much is simulated between looks at the wall clock and at Ctrl-C.
constexpr Time slice = 50_ms;
constexpr std::size_t most_serial_output = std::size_t{64} << 10;

std::string mcu_for(const Request& request, const Program& program) {
  std::string mcu = lower_case(request.mcu);
  if (mcu.empty() && !request.board.empty()) mcu = find_board(request.board).mcu;
  if (mcu.empty()) mcu = program.mcu;
  if (mcu.empty())
    throw InputError("{}: does not say which MCU it is for; give --mcu or --board", program.name);
  // The P and A parts differ from the plain ones only in power and process.
  const auto base = [](const std::string& name) {
    return name.substr(0, name.find_last_not_of("pa") + 1);
  };
  if (!program.mcu.empty() && base(program.mcu) != base(mcu)) {
    throw InputError("{}: was built for the {}, not the {}", program.name, quote(program.mcu),
                     quote(mcu));
  }
  return mcu == program.mcu && mcu.back() == 'a' ? mcu.substr(0, mcu.size() - 1) : mcu;
}

Frequency clock_for(const Request& request) {
  if (!request.clock && request.board.empty())
    throw InputError("firmware does not say its clock; give --clock, as in 16MHz, or --board");
  const Frequency clock = request.clock ? *request.clock : find_board(request.board).clock;
  if (clock.hertz < 1e3 || clock.hertz > 1e8)
    throw InputError("a clock of {} is outside 1 kHz to 100 MHz", to_string(clock));
  return clock;
}

/// A line on the terminal that appears once a run has taken a while.
class Progress {
 public:
  void show(Time now, Time end) {
    const auto wall = std::chrono::steady_clock::now();
    if (wall < next_ || isatty(STDERR_FILENO) == 0) return;
    next_ = wall + std::chrono::milliseconds(200);
    shown_ = true;
    fmt::print(stderr, "\rsimulated {:.1f} of {:.1f} s; Ctrl-C stops and reports\033[K",
               in_seconds(now), in_seconds(end));
  }
  void hide() {
    if (std::exchange(shown_, false)) fmt::print(stderr, "\r\033[K");
  }

 private:
  std::chrono::steady_clock::time_point next_ =
      std::chrono::steady_clock::now() + std::chrono::seconds(1);
  bool shown_ = false;
};

/// An AVR wired to the session's display.
class Machine final : public Observer {
 public:
  Machine(const Request& request, Session& session)
      : session_(session),
        program_(load_program(request.path)),
        mcu_(mcu_for(request, program_)),
        backtracer_(program_),
        cpu_(mcu_, clock_for(request), program_),
        harness_(request, session.host().setup().port(), serial_pins_of(mcu_)),
        gpio_(cpu_, session.host(), harness_, [this](Cycle at) { catch_up(at); }) {
    session.outcome.note_ties(harness_.ties);
    for (const auto& [pin, own] : harness_.wires) session.outcome.wiring[pin] = to_string(own);
    gpio_.on_edge = [this](Time at) { extend_trail(at); };
    add_peripherals();
    listen_to_uarts();
    cpu_.on_alarm = [this] {
      alarm_ = no_cycle;
      catch_up(cpu_.cycle());
    };
    cpu_.on_reset = [this] {
      for (auto& peripheral : peripherals_) peripheral->reset();
      gpio_.put_out(cpu_.cycle());
      cpu_.on_alarm();
    };
    catch_up(0);
  }

  void run_until(Time end) {
    Driver& driver = session_.host().driver();
    if (end > longest_run) driver.wait_until(end);
    while (driver.now() < end && cpu_.crash().empty() && !cpu_.halted() && !stop_requested()) {
      const Time until = std::min(end, driver.now() + slice);
      cpu_.run_until(cpu_.cycle_at(until));
      const Cycle reached = std::min(cpu_.cycle(), cpu_.cycle_at(until));
      catch_up(reached);
      driver.wait_until(cpu_.time_of(reached));
      if (!cpu_.crash().empty()) report_crash();
      progress_.show(until, end);
    }
    progress_.hide();
    if (stop_requested()) return;
    if (cpu_.halted()) finish_transfers(cpu_.cycle_at(end));
    driver.wait_until(end);
  }

  Origin origin_at(Time at) {
    CpuState present;
    const CpuState* state = trail_.behind(at);
    if (at >= session_.host().driver().now()) {
      if (acting_ == nullptr) cpu_.save(present);
      state = acting_ != nullptr ? &acting_->starter() : &present;
    }
    return state != nullptr ? backtracer_.trace(*state) : Origin();
  }

  /// Says how to get source lines, if a finding could have had some.
  void on_finding(const Finding& finding) override {
    const Origin& places = finding.origin;
    if (places.empty() ||
        std::any_of(places.begin(), places.end(), [](auto& place) { return place.line > 0; }))
      return;
    session_.note_once(
        "dwarf", fmt::format("{} has no DWARF line table; for source lines, {}build with -gdwarf-2",
                             program_.name, program_.elf.empty() ? "run the ELF file, and " : ""));
  }

 private:
  void extend_trail(Time at) {
    const Cycle transfer = acting_ != nullptr ? acting_->started_at() : no_cycle;
    if (acting_ == nullptr) {
      cpu_.save(trail_.add(at));
    } else if (transfer != last_transfer_) {
      trail_.add(at) = acting_->starter();
    }
    last_transfer_ = transfer;
  }
  void add_peripherals() {
    const SerialPins* pins = serial_pins_of(mcu_);
    if (pins == nullptr) return;
    const Peripheral::Context context{cpu_, gpio_, *pins, [this](Cycle at) { catch_up(at); }};
    if (const auto spis = cpu_.modules<avr_spi_t>("spi"); !spis.empty())
      peripherals_.push_back(make_spi(context, *spis[0]));
    if (const auto twis = cpu_.modules<avr_twi_t>("twi"); !twis.empty())
      peripherals_.push_back(make_twi(context, *twis[0]));
  }

  void listen_to_uarts() {
    for (avr_uart_t* uart : cpu_.modules<avr_uart_t>("uart")) {
      uart->flags = 0;  // neither print, nor sleep in wall time while the firmware polls
      if (uart->ubrrh.reg == uart->r_ucsrc) separate_baud_register(*uart);
      avr_irq_register_notify(
          uart->io.irq + UART_IRQ_OUTPUT,
          [](avr_irq_t*, std::uint32_t byte, void* text) {
            auto& serial = *static_cast<std::string*>(text);
            if (serial.size() >= 2 * most_serial_output) serial.erase(0, most_serial_output);
            if (byte != '\r') serial += static_cast<char>(byte);
          },
          &session_.outcome.serial);
    }
  }

  /// Older ATmegas have UBRRH and UCSRC at one address, and simavr takes the one for the other.
  void separate_baud_register(const avr_uart_t& uart) {
    constexpr std::uint8_t selects_control = 0x80;
    cpu_[uart.r_ucsrc] = 0;
    cpu_.on_write(uart.r_ucsrc, [this, address = uart.r_ucsrc](std::uint8_t value) {
      if ((value & selects_control) == 0) cpu_[address] = value;
    });
  }

  /// Does, in order, what the peripherals and the display's outputs have due by `cycle`.
  void catch_up(Cycle cycle) {
    for (;;) {
      Peripheral* first = nullptr;
      Cycle next = outputs_due_;
      for (auto& peripheral : peripherals_) {
        if (peripheral->next_step() < next) next = (first = peripheral.get())->next_step();
      }
      if (next > cycle) {
        if (std::exchange(alarm_, next) != next) cpu_.set_alarm(next);
        return;
      }
      acting_ = first;
      if (first != nullptr) first->step();
      if (first == nullptr) outputs_due_ = gpio_.follow_outputs(next);
      acting_ = nullptr;
    }
  }

  void finish_transfers(Cycle end) {
    outputs_due_ = no_cycle;
    catch_up(end);
  }

  void report_crash() {
    const Origin places = origin_at(forever);
    Names trail;
    for (const auto& place : places) trail.push_back(to_string(place));
    const SourceLine file{program_.name, 0, {}};
    session_.fail({file, session_.host().driver().now(), "the CPU crashed", "it to keep running",
                   fmt::format("{}, at {}", cpu_.crash(), joined(trail, ", called from "))});
  }

  Session& session_;
  Program program_;
  std::string mcu_;
  Backtracer backtracer_;
  Cpu cpu_;
  Harness harness_;
  Gpio gpio_;
  Trail<CpuState> trail_;
  Cycle last_transfer_ = no_cycle;
  std::vector<std::unique_ptr<Peripheral>> peripherals_;
  const Peripheral* acting_ = nullptr;
  Cycle outputs_due_ = 0, alarm_ = no_cycle;
  Progress progress_;
};

}  // namespace

void attach(const Request& request, Session& session) {
  const auto machine = std::make_shared<Machine>(request, session);
  session.run_until = [machine](Time end) { machine->run_until(end); };
  session.tracer = [machine](Time at) { return machine->origin_at(at); };
  session.add(*machine);
}

}  // namespace lcdsim::firmware
