#include "chip.hpp"

#include <algorithm>

#include <lcdsim/buses/core/error.hpp>

namespace lcdsim::mcu::stm32 {
namespace {

std::vector<Chip> chips() {
  const Series *const f1 = &f1_series(), *const f4 = &f4_series();
  // Programs for the 64 KiB F103 often use the 128 that its die has.
  return {{"stm32f103", f1, f103_medium, 72_MHz, "tcr", '4', 16, 6},
          {"stm32f103", f1, f103_medium, 72_MHz, "tcr", '6', 32, 10},
          {"stm32f103", f1, f103_medium, 72_MHz, "tcrv", '8', 128, 20},
          {"stm32f103", f1, f103_medium, 72_MHz, "tcrv", 'b', 128, 20},
          {"stm32f103", f1, f103_high, 72_MHz, "rvz", 'c', 256, 48},
          {"stm32f103", f1, f103_high, 72_MHz, "rvz", 'd', 384, 64},
          {"stm32f103", f1, f103_high, 72_MHz, "rvz", 'e', 512, 64},
          {"stm32f401", f4, f401, 84_MHz, "crv", 'b', 128, 64},
          {"stm32f401", f4, f401, 84_MHz, "crv", 'c', 256, 64},
          {"stm32f401", f4, f401, 84_MHz, "crv", 'd', 384, 96},
          {"stm32f401", f4, f401, 84_MHz, "crv", 'e', 512, 96},
          {"stm32f407", f4, f407, 168_MHz, "vzi", 'e', 512, 128, 64},
          {"stm32f407", f4, f407, 168_MHz, "vzi", 'g', 1024, 128, 64},
          {"stm32f410", f4, f410, 100_MHz, "tcr", '8', 64, 32},
          {"stm32f410", f4, f410, 100_MHz, "tcr", 'b', 128, 32},
          {"stm32f411", f4, f411, 100_MHz, "crv", 'c', 256, 128},
          {"stm32f411", f4, f411, 100_MHz, "crv", 'e', 512, 128}};
}

}  // namespace

std::uint16_t Chip::pins_of(int port) const {
  constexpr std::string_view by_size = "tcrvzi";
  constexpr int whole_ports[] = {2, 2, 3, 5, 7, 9};
  const char letter = static_cast<char>('A' + port);
  // VCAP has the place of PB11.
  if (letter == 'B' && (product & (f401 | f411)) != 0 && package != 'v') return 0xF7FF;
  if (port < whole_ports[by_size.find(package)]) return 0xFFFF;
  // The crystals' pins, and PD2.
  if (letter == 'C') return 0xE000;
  return (letter == series->crystal_port ? 0x0003 : 0) |
         (letter == 'D' && package == 'r' ? 0x0004 : 0);
}

const ClockLimits& Chip::clock_limits() const {
  static const ClockLimits all[] = {
      {f103_medium | f103_high, {36_MHz, 72_MHz}, {24_MHz, 48_MHz, 72_MHz}},
      {f401, {42_MHz, 84_MHz}, {30_MHz, 60_MHz, 84_MHz}},
      {f407, {42_MHz, 84_MHz}, {30_MHz, 60_MHz, 90_MHz, 120_MHz, 150_MHz, 168_MHz}},
      {f410 | f411, {50_MHz, 100_MHz}, {30_MHz, 64_MHz, 90_MHz, 100_MHz}}};
  return *std::find_if(std::begin(all), std::end(all),
                       [&](const ClockLimits& each) { return (each.products & product) != 0; });
}

Chip chip_named(std::string_view name) {
  const std::string text = lower_case(name);
  Names known;
  for (Chip chip : chips()) {
    for (const char package : chip.packages) {
      chip.package = package;
      known.push_back(fmt::format("{}{}{}", chip.name, package, chip.size));
      if (starts_with(text, known.back()) && text.size() <= known.back().size() + 2) return chip;
    }
  }
  throw unknown_name("STM32", name, known);
}

std::string register_name(const Block& block, Word offset) {
  const Names names = split(block.version.registers, ' ');
  if (offset / 4 < names.size() && !names[0].empty())
    return fmt::format("{}->{}", block.name, names[offset / 4]);
  return fmt::format("{}'s register at {:02X}h", block.name, offset);
}

}  // namespace lcdsim::mcu::stm32
