// The ST7789V at its pins.

#include "controller.hpp"

#include "limits.hpp"
#include "rules.hpp"

namespace lcdsim::st7789v {
namespace {

std::variant<SpiReceiver, StrobeReceiver> receiver_for(const Setup& setup) {
  if (setup.bus.is_parallel()) {
    return StrobeReceiver(StrobePins::i8080(Pin::DC, Pin::CS),
                          setup.on_the_bus(column_of(parallel_limits, setup)));
  }
  return SpiReceiver(spi_pins(setup),
                     setup.on_the_bus(column_of(
                         setup.bus == Bus::Spi4 ? four_line_limits : three_line_limits, setup)));
}

}  // namespace

Controller::Controller(const Setup& setup)
    : Device(setup, "st7789v"),
      straps_(setup),
      receiver_(receiver_for(setup)),
      registers_(straps_.is_v2),
      waits_(column_of(reset_limits, setup), powered_at()),
      checks_(*setup.glass().finish),
      panel_(setup.glass(), setup.seed()),
      readback_(setup.bus.is_parallel()),
      rgb_(setup) {
  reset();
}

void Controller::reset() {
  end_transcript();
  command_ = nullptr;
  phase_ = Phase::Parameters;
  writer_.window_moved();
  readback_.window_moved();
  panel_.scan().stop({registers_, straps_.oscillator});
  registers_changed(now());
  // Pixels that were never shown stay to be explained.
  if (checks_.reset()) panel_.throughput().forget_drawing();
  if (spi() != nullptr) spi()->use_two_lanes(0);
}

void Controller::power_changed() {
  if (!powered()) {
    catch_up();
    waits_.check_power_off(registers_.modes.awake, now(), checker());
  }
  registers_.reset();
  panel_.lose_contents(setup().seed());
  waits_.power_changed(now());
  reset();
  panel_.throughput().forget_drawing();
  if (spi() != nullptr) return spi()->restart(wires());
  std::get<StrobeReceiver>(receiver_).restart();
}

void Controller::catch_up() {
  if (waits_.catch_up(now(), registers_.modes.awake, checker())) {
    checker().log(now(), [] { return "hardware reset"; });
    registers_.reset();
    reset();
    if (spi() != nullptr) spi()->restart(wires());
  }
  panel_.catch_up(now());
}

void Controller::react() {
  catch_up();
  if (wires().changed().has(Pin::RESET) || wires().first())
    waits_.reset_pin_changed(wires(), checker());
  if (spi() != nullptr) {
    if (wires().rose(Pin::RESET) && waits_.in_reset()) spi()->restart(wires());
    spi()->update(wires(), checker(), *this);
  } else {
    std::get<StrobeReceiver>(receiver_).update(wires(), checker(), *this);
  }
  if (!wires().changed().any_of(rgb_pins)) return;
  if (panel_.scan().path().sync == Sync::Vsync && wires().fell(Pin::VSYNC)) follow_vsync();
  if (spi() != nullptr && rgb_.update(wires(), registers_, panel_, checks_, checker()))
    transferred();
}

void Controller::follow_vsync() {
  checks_.frame_synced(now(), checker());
  if (phase_ == Phase::Pixels) writer_.end(now(), checker());
  writer_.rewind(panel_);
  if (panel_.scan().vsync(now())) return;
  checker().report(rules::vsync_period, now(), "VSYNC fell at line {} of a scan that takes {}",
                   panel_.scan().line_at(now()), to_string(panel_.scan().path().frame_time()));
}

std::size_t Controller::stream(Span<Edge> edges) {
  if (spi() == nullptr || phase_ != Phase::Pixels || !waits_.steady()) return 0;
  return spi()->take(edges, wires(), checker(), *this);
}

std::size_t Controller::stream(const Burst& burst) {
  if (phase_ != Phase::Pixels || !waits_.steady()) return 0;
  if (spi() != nullptr) return spi()->take(burst, wires(), checker(), *this);
  if (!writer_.unpacker().packing().is_uniform()) return 0;
  return std::get<StrobeReceiver>(receiver_).take(burst, wires(), checker(), *this);
}

PinSet Controller::data_lines() const {
  const bool is_pixel = phase_ == Phase::Pixels && wires().high(Pin::DC);
  return db0_17.spread(is_pixel ? deposit(writer_.unpacker().next_mask(), straps_.lines.pixels)
                                : straps_.lines.commands);
}

void Controller::write(const Word& word) {
  const bool parallel = std::holds_alternative<StrobeReceiver>(receiver_);
  if (word.target == Register::Data && phase_ == Phase::Pixels) {
    const std::uint32_t value = parallel ? extract(word.value, straps_.lines.pixels) : word.value;
    const Word part{word.began, word.at, word.target, value};
    checker().tell({part, false, false});
    return writer_.write(part, panel_, checker());
  }
  const auto byte = static_cast<std::uint8_t>(parallel ? extract(word.value, straps_.lines.commands)
                                                       : word.value);
  if (!word.stray) transferred();
  const bool is_taken =
      word.target == Register::Command ? command(byte, word.at) : parameter(byte, word.at);
  checker().tell({{word.began, word.at, word.target, byte}, false, !is_taken});
}

void Controller::write_many(Word first, Time spacing, Span<std::uint32_t> values) {
  if (checker().tells_transfers()) {
    return for_each_word(first, spacing, values, straps_.lines.pixels,
                         [this](const Word& word) { write(word); });
  }
  writer_.write_many(first, spacing, values, straps_.lines.pixels, panel_, checker());
}

void Controller::host_samples(PinSet lines) {
  std::visit([&](auto& receiver) { receiver.host_samples(now(), lines, checker()); }, receiver_);
}

Levels Controller::output_at(Time at) const {
  return Device::output_at(at) |
         Levels::all(Pin::TE, panel_.scan().tearing_effect(at) ? Level::High : Level::Low);
}

Time Controller::next_output_change(Time after) const {
  return std::min(Device::next_output_change(after),
                  panel_.scan().next_tearing_effect_change(after));
}

PinSet Controller::passive_pins() const {
  constexpr PinSet data = db0_17.pins() | Pin::DE;
  if (phase_ != Phase::Pixels) return registers_.modes.tearing_effect ? data : data | Pin::DOTCLK;
  return data | Pin::SCL | Pin::SDA | Pin::WR;
}

bool Controller::has_turned_around(Pin pin) const {
  return pin == Pin::SDA && !straps_.is_type_two && spi() != nullptr && spi()->replying();
}

Time Controller::ready_for(Register target, std::uint8_t byte) const {
  return target == Register::Command ? waits_.ready_for(byte) : never;
}

}  // namespace lcdsim::st7789v
