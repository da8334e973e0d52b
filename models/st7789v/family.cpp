#include "family.hpp"

#include <lcdsim/buses/checks/bus_rules.hpp>

#include "controller.hpp"
#include "host.hpp"
#include "limits.hpp"
#include "rules.hpp"

namespace lcdsim::st7789v {
namespace {

using Relation = Consequence::Relation;
constexpr std::string_view garbage =
    "unknown-command surplus-data parameter window read-overrun busy sleep-wait pixel-count blank "
    "negative unwritten missing-data";
constexpr Consequence consequences[] = {
    {"spi-mode", Relation::SameCause, "tdh tsdh"},
    {"write-ignored", Relation::SameEvent, "tcsh"},
    {"spi-mode", Relation::After, garbage},
    {"framing", Relation::SameCause, "unknown-command surplus-data parameter missing-data"},
    {"write-ignored", Relation::After, "blank unwritten"},
    {"off-glass", Relation::SameCause, "unwritten"},
    {"pixel-count", Relation::After, "unwritten"},
    {"rgb-porch", Relation::SameCause, "unwritten"},
};

/// From the module's sheet.
Glass mct024_glass() {
  Glass glass;
  glass.width = 240;
  glass.height = 320;
  glass.dot_size = {0.153, 0.153};
  glass.dot_pitch = {0.153, 0.153};
  glass.margin = {0.8, 0.8};
  glass.finish = &ips_finish;
  glass.rise = 16_ms;
  glass.fall = 19_ms;
  glass.drive = 4.5_V;
  return glass;
}

constexpr Connector mct024_connector{
    "GND,VCI,VCI,IM2,IM1,IM0,RESET,CS,DC (SCL on SPI),WR (DC on spi4),RD,VSYNC,HSYNC,ENABLE (DE),"
    "DOTCLK,SDA1 (SDA),DB0,DB1,DB2,DB3,DB4,DB5,DB6,DB7,DB8,DB9,DB10,DB11,DB12,DB13,DB14,DB15,DB16,"
    "DB17,SDO,LEDA,LEDK1,LEDK2,LEDK3,LEDK4,XR,YD,XL,YU,GND",
    {},
    Pin::TE};

/// Glass that shows only `window` of the RAM.
Glass cropped(Glass glass, Rectangle window) {
  glass.first_column = window.x;
  glass.first_row = window.y;
  glass.width = window.width;
  glass.height = window.height;
  return glass;
}

/// Two numbers with `separator` between them, as far as the RAM has room.
std::pair<int, int> parse_pair(std::string_view text, char separator, int min,
                               std::string_view example) {
  const Names parts = split(lower_case(text), separator);
  if (parts.size() != 2) throw InputError("{} is not {}", quote(text), example);
  return {parse_integer(parts[0], min, ram_columns - 1 + min),
          parse_integer(parts[1], min, ram_rows - 1 + min)};
}

std::pair<int, int> parse_size(std::string_view text) {
  return parse_pair(text, 'x', 1, "a size, such as 240x280");
}
std::pair<int, int> parse_offset(std::string_view text) {
  return parse_pair(text, ',', 0, "a column and a row, such as 0,20");
}

Glass glass_for(const Setup& setup) {
  Glass glass = setup.display().glass;
  if (setup.option("glass") == tn_finish.name) glass.finish = &tn_finish;
  if (const auto size = setup.option("size"); !size.empty()) {
    const auto [width, height] = parse_size(size);
    glass = cropped(glass, {0, 0, width, height});
  }
  if (const auto offset = setup.option("offset"); !offset.empty()) {
    std::tie(glass.first_column, glass.first_row) = parse_offset(offset);
  }
  if (glass.first_column + glass.width > ram_columns || glass.first_row + glass.height > ram_rows) {
    throw InputError("glass of {}x{} at the offset {},{} reaches past the RAM's {}x{}", glass.width,
                     glass.height, glass.first_column, glass.first_row, ram_columns, ram_rows);
  }
  return glass;
}

std::vector<Display> list_displays() {
  constexpr Rectangle windows[] = {{0, 0, 240, 320},  {0, 0, 240, 240},  {52, 40, 135, 240},
                                   {0, 20, 240, 280}, {35, 0, 170, 320}, {34, 0, 172, 320}};
  std::vector<Display> list;
  for (const char* chip : {"st7789v", "st7789v2"}) {
    for (const Rectangle window : windows) {
      const Display display = Display::of(chip, 3.3_V, cropped(mct024_glass(), window));
      // The module's sheet allows 4.2 V, which its chip does not.
      list.push_back(
          display.name == "st7789v-240x320"
              ? display.with_sheet("MCT024N0TW240320PMLIPS", {2.6_V, 3.3_V}, &mct024_connector)
              : display);
    }
  }
  return list;
}

/// No datasheet gives a spread, so there are no corners.
OscillatorRange oscillator_for(const Setup& /*setup*/) { return {10_MHz, 10_MHz, 10_MHz}; }

Port port_for(const Setup& setup) {
  constexpr PinSet always = Pin::CS | Pin::RESET | Pin::TE | Pin::VSYNC;
  constexpr PinSet idle_high = Pin::CS | Pin::RESET | Pin::VSYNC;
  if (setup.bus.is_parallel()) {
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

Vocabulary vocabulary(const Setup& setup) {
  Vocabulary words;
  words.lines = db0_17.spread(BusLines::of(setup).commands);
  for (const Command& command : commands()) {
    words.commands[command.opcode] = 2;
    words.parameters[command.opcode] = std::min<int>(command.length(), Vocabulary::max_parameters);
  }
  for (const Op pixels_follow : {RAMWR, WRMEMC})
    words.parameters[pixels_follow] = Vocabulary::max_parameters;
  Vocabulary::add(words.commands,
                  {SWRESET, SLPOUT, NORON, INVON, DISPON, CASET, RASET, RAMWR, MADCTL, COLMOD}, 40);
  Vocabulary::add_range(words.data, 0x00, 0xFF, 1);
  // Pixel formats, the ends of RAM, and the halves of pure colours.
  Vocabulary::add(words.data, {0x00, 0x01, 0x3F, 0x55, 0x66, 0xEF, 0xFF}, 60);
  Vocabulary::add(words.data, {0x07, 0x1F, 0xE0, 0xF8}, 20);
  return words;
}

Family describe() {
  Family family;
  family.name = "st7789v";
  family.title = "ST7789V and ST7789V2";
  family.min_supply = 2.4_V;
  family.max_supply = 3.6_V;
  family.buses = {Bus::Spi4,       Bus::Spi3,        Bus::I8080Bits8,
                  Bus::I8080Bits9, Bus::I8080Bits16, Bus::I8080Bits18};
  family.displays = list_displays();
  family.options = {
      {"glass", "ips|tn", "ips is right with INVON, and tn without"},
      {"gamma", "on|off",
       "off: pictures leave out the gamma tables, as on a panel that they are tuned for"},
      {"size", "", "WxH: the glass shows only this much of the RAM", accepted_by<parse_size>},
      {"offset", "", "X,Y: the first column and row that it shows (default with a size: 0,0)",
       accepted_by<parse_offset>},
      {"im3", "0|1", "strap IM3: 1 picks the type II buses, with SDO or the upper data lines"},
      {"extc", "1|0", "strap EXTC: 0 locks command table 2 until CMD2EN"},
      {"ramrd-dummy", "8|16|1|9", "dummy clocks before the pixels of a serial RAM read"}};
  family.tables = {&parallel_limits, &three_line_limits,  &four_line_limits,
                   &rgb_limits,      &six_bit_rgb_limits, &reset_limits};
  family.rules = rules_of("st7789v", {&rules::reset_wait,       &rules::busy,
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
                                      &bus_rules::partial_word, &bus_rules::framing,
                                      &rules::missing_data,     &rules::no_effect,
                                      &rules::undefined_read,   &rules::power_off},
                          module_rules("st7789v", common_rules("st7789v")));
  family.dc_limits = dc_limits;
  family.consequences = consequences;
  family.port = port_for;
  family.oscillator = oscillator_for;
  family.glass = glass_for;
  family.make_host = host_for;
  family.initialise = initialise;
  family.vocabulary = vocabulary;
  family.examples = examples;
  family.make = make<Controller>;
  return family;
}

}  // namespace

const Family& family() {
  static const Family instance = describe();
  return instance;
}

}  // namespace lcdsim::st7789v
