#include "gamma.hpp"

namespace lcdsim::st7789v {
namespace {

/// The ends of the whole resistor ladder.
constexpr int top = -1, bottom = -2;

/// A level that a field sets: `start` less the field, in `steps` from `lower` up to `upper`.
constexpr struct {
  int level;
  std::size_t parameter;
  int high_bit, low_bit;
  int start, steps, upper, lower;
} taps[] = {
    // clang-format off
    { 0,  0, 3, 0, 129, 129, top, bottom}, { 1,  1, 5, 0, 128, 129, top, bottom},
    { 2,  2, 5, 0, 128, 129, top, bottom}, {20,  6, 6, 0, 128, 129, top, bottom},
    {43,  8, 6, 0, 128, 129, top, bottom}, {61, 12, 5, 0,  64, 129, top, bottom},
    {62, 13, 5, 0,  64, 129, top, bottom}, {63,  0, 7, 4,  23, 129, top, bottom},
    { 4,  3, 4, 0,  57,  60,  2, 20}, { 6,  4, 4, 0,  47,  60,  2, 20}, {13,  5, 3, 0,  21,  60,  2, 20},
    {27,  7, 2, 0,  20,  25, 20, 43}, {36,  7, 6, 4,  11,  25, 20, 43},
    {50,  9, 3, 0,  54,  60, 43, 61}, {57, 10, 4, 0,  44,  60, 43, 61}, {59, 11, 4, 0,  34,  60, 43, 61},
    // clang-format on
};

/// Table 18: a level that J0 or J1 puts a percentage of the way from `lower` up to `upper`.
constexpr struct {
  int level, upper, lower;
  std::array<int, 4> percent;
} adjusted[] = {
    {3, 2, 4, {50, 56, 50, 60}},    {5, 4, 6, {50, 44, 50, 42}},    {7, 6, 13, {86, 71, 80, 66}},
    {8, 6, 13, {71, 57, 63, 49}},   {9, 6, 13, {57, 40, 49, 34}},   {10, 6, 13, {43, 29, 34, 23}},
    {11, 6, 13, {29, 17, 20, 14}},  {12, 6, 13, {14, 6, 9, 6}},     {51, 50, 57, {86, 86, 86, 89}},
    {52, 50, 57, {71, 71, 77, 80}}, {53, 50, 57, {57, 60, 63, 69}}, {54, 50, 57, {43, 46, 46, 51}},
    {55, 50, 57, {29, 34, 31, 37}}, {56, 50, 57, {14, 17, 14, 20}}, {58, 57, 59, {50, 56, 47, 47}},
    {60, 59, 61, {50, 50, 50, 53}}};

/// The levels between two of these are evenly spaced.
constexpr int corners[] = {13, 20, 27, 36, 43, 50};

/// The glass sees both polarities in turn.
GammaCurve mean_curve(const Registers& registers) {
  GammaCurve curve = gamma_curve(registers, PVGAMCTRL);
  const GammaCurve negative = gamma_curve(registers, NVGAMCTRL);
  for (int level = 0; level < grey_levels; ++level)
    curve[level] = (curve[level] + negative[level]) / 2;
  return curve;
}

/// The level, with its fraction, at which `curve` has `voltage`.
double level_at(const GammaCurve& curve, double voltage) {
  if (voltage >= curve.front()) return 0;
  for (int level = 1; level < grey_levels; ++level) {
    if (voltage >= curve[level])
      return level - (voltage - curve[level]) / (curve[level - 1] - curve[level]);
  }
  return grey_levels - 1;
}

}  // namespace

GammaCurve gamma_curve(const Registers& registers, Op table) {
  GammaCurve curve{};
  const auto between = [&](int upper, int lower, double share) {
    return upper == top ? share : curve[lower] + (curve[upper] - curve[lower]) * share;
  };
  for (const auto& tap : taps) {
    const int field = registers[Bits{table, tap.parameter, tap.high_bit, tap.low_bit}];
    curve[tap.level] =
        between(tap.upper, tap.lower, static_cast<double>(tap.start - field) / tap.steps);
  }
  const int j0 = registers[Bits{table, 5, 5, 4}], j1 = registers[Bits{table, 9, 5, 4}];
  for (const auto& [level, upper, lower, percent] : adjusted)
    curve[level] = between(upper, lower, percent[level < corners[0] ? j0 : j1] / 100.0);
  for (std::size_t next = 1; next < std::size(corners); ++next) {
    const int upper = corners[next - 1], lower = corners[next];
    for (int level = upper + 1; level < lower; ++level)
      curve[level] = between(upper, lower, static_cast<double>(lower - level) / (lower - upper));
  }
  return curve;
}

std::vector<float> greys(const Registers& registers, bool is_v2, bool is_normally_white) {
  static const GammaCurve after_reset[] = {mean_curve(Registers(false)),
                                           mean_curve(Registers(true))};
  const GammaCurve curve = mean_curve(registers), &neutral = after_reset[is_v2 ? 1 : 0];
  if (curve == neutral) return {};
  // The highest voltage is black on normally white glass, and white on the other.
  const auto turned = [&](auto level) {
    return is_normally_white ? level : grey_levels - 1 - level;
  };
  std::vector<float> shown(grey_levels);
  for (int grey = 0; grey < grey_levels; ++grey)
    shown[grey] = static_cast<float>(turned(level_at(neutral, curve[turned(grey)])));
  return shown;
}

}  // namespace lcdsim::st7789v
