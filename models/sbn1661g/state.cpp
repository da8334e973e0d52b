// What can be looked at in a pair of SBN1661G chips.

#include "controller.hpp"

namespace lcdsim::sbn1661g {
namespace {

constexpr int commons = ram_rows / 2;

}  // namespace

std::uint8_t Controller::start_line(const Half& half, Moment moment) const {
  const bool applies = moment == Moment::Settled || clock_.frame(now()) > half.start_line_frame;
  return applies ? half.chip.reg.start_line : half.scanned_start_line;
}

/// At 1/16 duty a chip goes through its commons, and its RAM rows, twice in each 32 lines.
bool Controller::is_driven(int x, int line, Moment moment) const {
  const Half& owner = halves_[x / segments];
  const int row = owner.chip.reg.full_duty ? line : line % commons;
  return owner.chip.lit(x % segments, (start_line(owner, moment) + row) % ram_rows);
}

bool Controller::lit(int x, int y, Moment moment) const {
  const Chip& rows = halves_[y / commons].chip;
  if (!clock_.running() || halves_[0].chip.clock_stopped() || rows.clock_stopped()) return false;
  return is_driven(x, y, moment) || (!rows.reg.full_duty && is_driven(x, y ^ commons, moment));
}

DriveLines Controller::drive_lines() const { return {ram_rows, 2 * segments}; }

ScanState Controller::scan_at(Time at) const {
  if (!powered() || halves_[0].chip.clock_stopped()) return {};
  ScanState state = clock_.state_at(at, duty());
  if (state.line == ScanState::no_line) return state;
  if (duty() < ram_rows && state.m) state.line += commons;
  for (const int index : {0, 1}) {
    const Chip& chip = halves_[index].chip;
    if (chip.clock_stopped()) continue;
    if (!chip.reg.full_duty || state.line / commons == index)
      state.com |= 1U << (index * commons + state.line % commons);
    // SED1520, page 26
    if (chip.reg.static_drive) state.com |= 0xFFFFU << index * commons;
  }
  return state;
}

Segments Controller::latched_segments(int line) const {
  Segments on;
  for (int x = 0; x < 2 * segments; ++x) on[x] = is_driven(x, line, Moment::Scanned);
  return on;
}

Picture Controller::picture(Moment moment) const {
  Picture result;
  result.dots = Image(2 * segments, ram_rows, dot_off);
  for (int y = 0; y < result.dots.height; ++y) {
    for (int x = 0; x < result.dots.width; ++x) {
      if (lit(x, y, moment)) result.dots.at(x, y) = dot_on;
    }
  }
  result.drive = drive_;
  light(result);
  return result;
}

std::vector<Field> Controller::fields() const {
  std::vector<Field> list = {{"BUSY", now() < busy_until(), 1, true}};
  for (const Half& half : halves_) {
    const Chip::Registers& reg = half.chip.reg;
    for (Field field : {Field{"ON", reg.on},
                        {"page", reg.page, 2},
                        {"column", reg.column, 7},
                        {"line", reg.start_line, 5},
                        {"ADC", reg.reversed},
                        {"duty", reg.full_duty},
                        {"static", reg.static_drive},
                        {"RMW", reg.modify_from.has_value()},
                        {"latch", reg.latch, 8}}) {
      field.name += std::to_string(half.chip.number);
      list.push_back(std::move(field));
    }
  }
  return list;
}

std::vector<Memory> Controller::memories() const {
  std::vector<Memory> list;
  for (const Half& half : halves_) {
    const Chip& chip = half.chip;
    list.push_back({fmt::format("RAM{}", chip.number),
                    8,
                    ram_columns,
                    {chip.ram.begin(), chip.ram.end()},
                    {},
                    Contents::DotColumns});
    if (chip.reg.column < ram_columns)
      list.back().counter = chip.reg.page * ram_columns + chip.reg.column;
  }
  return list;
}

bool Controller::poke(Location cell, std::uint32_t value) {
  halves_[cell.memory].chip.ram[cell.address] = {value, now()};
  return true;
}

std::optional<Location> Controller::locate(int x, int y) const {
  const auto index = static_cast<std::size_t>(x / segments);
  const Chip& chip = halves_[index].chip;
  const int row = (chip.reg.start_line + (chip.reg.full_duty ? y : y % commons)) % ram_rows;
  return Location{index,
                  static_cast<std::size_t>(row / 8 * ram_columns + chip.column_of(x % segments))};
}

}  // namespace lcdsim::sbn1661g
