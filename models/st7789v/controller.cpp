// The ST7789V at its pins.

#include "controller.hpp"

#include <lcdsim/buses/checks/bus_rules.hpp>

#include "limits.hpp"
#include "rules.hpp"

namespace lcdsim::st7789v {
namespace {

constexpr PinSet rgb_pins = Pin::VSYNC | Pin::HSYNC | Pin::DE | Pin::DOTCLK | db0_17.pins();

using Relation = Consequence::Relation;
constexpr std::string_view garbage =
    "unknown-command surplus-data parameter window read-overrun busy sleep-wait pixel-count blank "
    "negative unwritten";
constexpr Consequence consequences[] = {
    {"spi-mode", Relation::SameCause, "tdh tsdh"},
    {"write-ignored", Relation::SameEvent, "tcsh"},
    {"spi-mode", Relation::After, garbage},
    {"framing", Relation::SameCause, "unknown-command surplus-data parameter"},
    {"write-ignored", Relation::After, "blank unwritten"},
    {"off-glass", Relation::SameCause, "unwritten"},
    {"pixel-count", Relation::After, "unwritten"},
    {"rgb-porch", Relation::SameCause, "unwritten"},
};

bool is_serial(const Setup& setup) { return setup.bus == Bus::Spi4 || setup.bus == Bus::Spi3; }
bool is_v2(const Setup& setup) { return setup.display().chip == "st7789v2"; }

Limits column_of(const LimitTable& table, const Setup& setup) {
  constexpr std::size_t module = 0, chip = 1, chip_v2 = 2;
  if (is_v2(setup)) return {&table, chip_v2};
  return setup.limits == LimitSet::Chip ? Limits{&table, chip} : Limits{&table, module, chip};
}

Port port_for(const Setup& setup) {
  constexpr PinSet always = Pin::CS | Pin::RESET | Pin::TE | Pin::VSYNC;
  constexpr PinSet idle_high = Pin::CS | Pin::RESET | Pin::VSYNC;
  if (!is_serial(setup)) {
    const PinSet needed = Pin::DC | Pin::WR | db0_17.spread(BusLines::of(setup).pixels);
    return {setup.bus, always | needed | Pin::RD,     needed,
            {},        idle_high | Pin::WR | Pin::RD, Pin::TE};
  }
  const SpiPins spi = spi_pins(setup);
  const PinSet needed = Pin::SCL | Pin::SDA | spi.address;
  const PinSet second_lane = setup.bus == Bus::Spi3 ? PinSet(Pin::WR) : PinSet();
  return {setup.bus,
          always | needed | second_lane | Pin::SDO | rgb_pins,
          needed,
          {},
          idle_high | Pin::SCL | Pin::HSYNC,
          Pin::TE | Pin::SDO};
}

std::variant<SpiReceiver, StrobeReceiver> receiver_for(const Setup& setup) {
  if (!is_serial(setup)) {
    return StrobeReceiver(StrobePins::i8080(Pin::DC, Pin::CS),
                          setup.on_the_bus(column_of(parallel_limits, setup)));
  }
  return SpiReceiver(spi_pins(setup),
                     setup.on_the_bus(column_of(
                         setup.bus == Bus::Spi4 ? four_line_limits : three_line_limits, setup)));
}

}  // namespace

SpiPins spi_pins(const Setup& setup) {
  return {setup.bus == Bus::Spi4 ? PinSet(Pin::DC) : PinSet(),
          setup.option("im3") == "1" ? Pin::SDO : Pin::SDA};
}

const Family& family() {
  static const Family instance{
      "st7789v",
      "ST7789V and ST7789V2",
      2.4_V,
      3.6_V,
      {Bus::Spi4, Bus::Spi3, Bus::I8080Bits8, Bus::I8080Bits9, Bus::I8080Bits16, Bus::I8080Bits18},
      {{"im3", "0|1", "strap IM3: 1 picks the type II buses, with SDO or the upper data lines"},
       {"extc", "1|0", "strap EXTC: 0 locks command table 2 until CMD2EN"},
       {"ramrd-dummy", "8|16|1|9", "dummy clocks before the pixels of a serial RAM read"}},
      {&parallel_limits, &three_line_limits, &four_line_limits, &rgb_limits, &six_bit_rgb_limits,
       &reset_limits},
      rules_of("st7789v", {&rules::reset_wait,       &rules::busy,
                           &rules::sleep_wait,       &rules::reset_spike,
                           &rules::unknown_command,  &rules::surplus_data,
                           &rules::parameter,        &rules::window,
                           &rules::scroll_area,      &rules::pixel_format,
                           &rules::read_overrun,     &rules::rgb_porch,
                           &rules::vsync_period,     &rules::blank,
                           &rules::negative,         &rules::off_glass,
                           &rules::unwritten,        &rules::pixel_count,
                           &rules::unavailable_mode, &rules::not_modelled,
                           &rules::tearing,          &bus_rules::spi_mode,
                           &bus_rules::partial_word, &bus_rules::framing},
               common_rules("st7789v")),
      port_for,
      // No datasheet gives a spread, so there are no corners.
      [](const Setup& /*setup*/) {
        return OscillatorRange{10_MHz, 10_MHz, 10_MHz};
      },
      make<Controller>,
      consequences,
  };
  return instance;
}

Controller::Controller(const Setup& setup)
    : Device(setup, "st7789v"),
      is_v2_(is_v2(setup)),
      has_extc_(setup.option("extc") == "1"),
      is_type_two_(setup.option("im3") == "1"),
      lines_(BusLines::of(setup)),
      oscillator_(setup.frequency()),
      glass_(setup.glass()),
      ram_read_dummy_clocks_(static_cast<int>(parse_integer(setup.option("ramrd-dummy"), 1, 16))),
      receiver_(receiver_for(setup)),
      rgb_receivers_{RgbReceiver(column_of(rgb_limits, setup)),
                     RgbReceiver(column_of(six_bit_rgb_limits, setup))},
      registers_(is_v2_),
      waits_(column_of(reset_limits, setup), powered_at()),
      ram_(setup.seed()) {
  reset();
}

void Controller::reset() {
  command_ = nullptr;
  phase_ = Phase::Parameters;
  window_moved_ = read_window_moved_ = true;
  scan_.stop({registers_, oscillator_});
  registers_changed(now());
  // Pixels that were never shown stay to be explained.
  if (checks_.reset()) traffic_.drawn_at = never;
  if (auto* spi = std::get_if<SpiReceiver>(&receiver_)) spi->use_two_lanes(0);
}

void Controller::power_changed() {
  registers_.reset();
  ram_ = FrameMemory(setup().seed());
  waits_.power_changed(now());
  reset();
  traffic_.drawn_at = never;
  if (auto* spi = std::get_if<SpiReceiver>(&receiver_)) spi->restart(wires());
  if (auto* strobe = std::get_if<StrobeReceiver>(&receiver_)) strobe->restart();
}

void Controller::catch_up() {
  if (waits_.catch_up(now(), registers_.modes.awake, checker())) {
    checker().log(now(), [] { return "hardware reset"; });
    registers_.reset();
    reset();
    if (auto* spi = std::get_if<SpiReceiver>(&receiver_)) spi->restart(wires());
  }
  scan_.catch_up(now(), ram_);
}

void Controller::react() {
  catch_up();
  if (wires().changed().has(Pin::RESET) || wires().first())
    waits_.reset_pin_changed(wires(), checker());
  if (auto* spi = std::get_if<SpiReceiver>(&receiver_)) {
    if (wires().rose(Pin::RESET) && waits_.in_reset()) spi->restart(wires());
    spi->update(wires(), checker(), *this);
  } else {
    std::get<StrobeReceiver>(receiver_).update(wires(), checker(), *this);
  }
  if (wires().changed().any_of(rgb_pins)) follow_rgb();
}

void Controller::follow_vsync() {
  checks_.frame_synced(now(), checker());
  rewind_pixels(now());
  if (scan_.vsync(now())) return;
  checker().report(rules::vsync_period, now(), "VSYNC fell at line {} of a scan that takes {}",
                   scan_.line_at(now()), to_string(scan_.path().frame_time()));
}

void Controller::follow_rgb() {
  if (scan_.path().sync == Sync::Vsync && wires().fell(Pin::VSYNC)) follow_vsync();
  const RgbSettings& rgb = rgb_settings_;
  if (!rgb.active || !std::holds_alternative<SpiReceiver>(receiver_)) return;
  const auto beat = rgb_receivers_[rgb.six_bits ? 1 : 0].update(
      wires(), checker(), rgb.inverted.has(Pin::DOTCLK), rgb.data_lines(), rgb.uses_enable);
  if (beat) rgb_input_.take(*beat, rgb, checker(), *this);
}

void Controller::rgb_frame(Time at) {
  checker().log(at, [] { return "RGB frame"; });
  transferred();
  if (scan_.path().sync == Sync::Rgb) {
    scan_.vsync(at);
    checks_.frame_synced(at, checker());
  }
  rgb_pointer_.configure(registers_);
  const bool uses_window = rgb_settings_.to_ram && !rgb_settings_.bypass;
  if (uses_window) check_window(registers_, at, checker());
  const int width = uses_window ? rgb_pointer_.width() : ram_columns;
  rgb_input_.expect(width, !uses_window || width * rgb_pointer_.height() == ram_columns * ram_rows);
  if (registers_.flag(RAMCTRL, 1, 7)) rgb_pointer_.rewind();
  update_frame_.reset();
  update_torn_ = false;
}

void Controller::rgb_pixel(Time at, Pixel pixel) {
  wires().sample(rgb_settings_.data_lines(), checker());
  count_traffic(at, at, 1);
  if (!rgb_settings_.to_ram || rgb_settings_.bypass) return;
  store(rgb_pointer_, {&pixel, 1}, at, 1_ps, registers_.flag(RAMCTRL, 1, 7));
}

void Controller::rgb_line(const Pixel* pixels) {
  const bool shown =
      rgb_settings_.to_ram ? pixels != nullptr : scan_.line_at(now()) >= rgb_settings_.first_line;
  if (shown) return scan_.rgb_line(ram_, pixels);
  scan_.rgb_blank_line();
}

std::size_t Controller::stream(Span<Edge> edges) {
  auto* spi = std::get_if<SpiReceiver>(&receiver_);
  if (spi == nullptr || phase_ != Phase::Pixels || !waits_.steady()) return 0;
  return spi->take(edges, wires(), checker(), *this);
}

std::size_t Controller::stream(const Burst& burst) {
  auto* spi = std::get_if<SpiReceiver>(&receiver_);
  if (spi == nullptr || phase_ != Phase::Pixels || !waits_.steady()) return 0;
  return spi->take(burst, wires(), checker(), *this);
}

PinSet Controller::data_lines() const {
  const bool is_pixel = phase_ == Phase::Pixels && wires().high(Pin::DC);
  return db0_17.spread(is_pixel ? deposit(unpacker_.next_mask(), lines_.pixels) : lines_.commands);
}

void Controller::write(const Word& word) {
  const bool parallel = std::holds_alternative<StrobeReceiver>(receiver_);
  if (word.target == Register::Data && phase_ == Phase::Pixels) {
    const auto pixel = unpacker_.take(parallel ? extract(word.value, lines_.pixels) : word.value);
    count_traffic(word.began, word.at, pixel ? 1 : 0);
    pixel_count_.add(pixel ? 1 : 0);
    if (pixel) store(pointer_, {&*pixel, 1}, word.at, 1_ps, !registers_.flag(RAMCTRL, 1, 6));
    return;
  }
  const auto byte =
      static_cast<std::uint8_t>(parallel ? extract(word.value, lines_.commands) : word.value);
  if (!word.stray) transferred();
  if (word.target == Register::Command) return command(byte, word.at);
  parameter(byte, word.at);
}

void Controller::host_samples(PinSet lines) {
  std::visit([&](auto& receiver) { receiver.host_samples(now(), lines, checker()); }, receiver_);
}

Levels Controller::output_at(Time at) const {
  return Device::output_at(at) |
         Levels::all(Pin::TE, scan_.tearing_effect(at) ? Level::High : Level::Low);
}

Time Controller::next_output_change(Time after) const {
  return std::min(Device::next_output_change(after), scan_.next_tearing_effect_change(after));
}

PinSet Controller::passive_pins() const {
  constexpr PinSet data = db0_17.pins() | Pin::DE;
  if (phase_ != Phase::Pixels) return registers_.modes.tearing_effect ? data : data | Pin::DOTCLK;
  return data | Pin::SCL | Pin::SDA | Pin::WR;
}

Time Controller::ready_for(Register target, std::uint8_t byte) const {
  return target == Register::Command ? waits_.ready_for(byte) : never;
}

}  // namespace lcdsim::st7789v
