#include "straps.hpp"

namespace lcdsim::st7789v {
namespace {

bool is_second_version(const Setup& setup) { return setup.display().chip == "st7789v2"; }

}  // namespace

SpiPins spi_pins(const Setup& setup) {
  return {setup.bus == Bus::Spi4 ? PinSet(Pin::DC) : PinSet(),
          setup.option("im3") == "1" ? Pin::SDO : Pin::SDA};
}

Limits column_of(const LimitTable& table, const Setup& setup) {
  constexpr std::size_t module = 0, chip = 1, chip_v2 = 2;
  if (is_second_version(setup)) return {&table, chip_v2};
  return setup.limits == LimitSet::Chip ? Limits{&table, chip} : Limits{&table, module, chip};
}

Straps::Straps(const Setup& setup)
    : is_v2(is_second_version(setup)),
      has_extc(setup.option("extc") == "1"),
      is_type_two(setup.option("im3") == "1"),
      lines(BusLines::of(setup)),
      oscillator(setup.frequency()),
      ram_read_dummy_clocks(static_cast<int>(parse_integer(setup.option("ramrd-dummy"), 1, 16))) {}

}  // namespace lcdsim::st7789v
