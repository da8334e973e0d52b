#include "platform.hpp"

#include <elf.h>
#include <simavr/avr_uart.h>

#include "peripherals.hpp"
#include "pinouts.hpp"

namespace lcdsim::firmware::avr {
namespace {

constexpr std::size_t max_serial_output = std::size_t{64} << 10;

std::string mcu_for(const Request& request, const Board* board, const Program& program) {
  std::string mcu = lower_case(request.mcu);
  if (mcu.empty() && board != nullptr) mcu = board->mcu;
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

Frequency clock_for(const Request& request, const Board* board) {
  if (!request.clock && board == nullptr)
    throw InputError("firmware does not say its clock; give --clock, as in 16MHz, or --board");
  const Frequency clock = request.clock ? *request.clock : board->clock;
  if (clock.hertz < 1e3 || clock.hertz > 1e8)
    throw InputError("a clock of {} is outside 1 kHz to 100 MHz", to_string(clock));
  return clock;
}

/// An AVR wired to the session's display.
class Machine final : public Mcu {
 public:
  Machine(const Request& request, const Board* board, Program& program, Session& session)
      : session_(session),
        image_(program),
        mcu_(mcu_for(request, board, program)),
        unwinder_(program, image_),
        cpu_(mcu_, clock_for(request, board), image_),
        harness_(request, session.host().setup().port(), board, serial_pins_of(mcu_)),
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

  void run_until(Time end) override {
    const Cycle last = cpu_.cycle_at(end);
    if (cpu_.halted()) outputs_due_ = no_cycle;
    if (!cpu_.halted()) cpu_.run_until(last);
    const Cycle reached = cpu_.halted() ? last : std::min(cpu_.cycle(), last);
    catch_up(reached);
    session_.host().driver().wait_until(cpu_.crash().empty() ? end : cpu_.time_of(reached));
  }

  bool halted() const override { return cpu_.halted(); }
  const std::string& crash() const override { return cpu_.crash(); }

  Origin origin_at(Time at) override {
    CpuState present;
    const CpuState* state = trail_.behind(at);
    if (at >= session_.host().driver().now()) {
      if (acting_ == nullptr) cpu_.save(present);
      state = acting_ != nullptr ? &acting_->starter() : &present;
    }
    return state != nullptr ? unwinder_.trace(*state) : Origin();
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
            if (serial.size() >= 2 * max_serial_output) serial.erase(0, max_serial_output);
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

  Session& session_;
  Image image_;
  std::string mcu_;
  Unwinder unwinder_;
  Cpu cpu_;
  Harness harness_;
  Gpio gpio_;
  Trail<CpuState> trail_;
  Cycle last_transfer_ = no_cycle;
  std::vector<std::unique_ptr<Peripheral>> peripherals_;
  const Peripheral* acting_ = nullptr;
  Cycle outputs_due_ = 0, alarm_ = no_cycle;
};

}  // namespace

const Platform& platform() {
  static const Platform instance{"AVR", EM_AVR, boards(),
                                 [](const Request& request, const Board* board, Program& program,
                                    Session& session) -> std::unique_ptr<Mcu> {
                                   return std::make_unique<Machine>(request, board, program,
                                                                    session);
                                 }};
  return instance;
}

}  // namespace lcdsim::firmware::avr
