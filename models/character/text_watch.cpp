#include "text_watch.hpp"

#include "rules.hpp"

namespace lcdsim::character {

void TextWatch::Writes::add(const Rule& rule, std::uint8_t to, const Core::Transfer& data) {
  if (count++ > 0) return;
  at = data.at;
  address = to;
  data.checker.remember(rule.name, at);
}

void TextWatch::write(const Core& core, const Screen& screen, const Core::Transfer& data) {
  constexpr std::uint8_t second_line_start = 0x40;
  const std::uint8_t address = core.reg.ac;
  last_at_ = data.at;
  all_.add(rules::display_off, address, data);
  const bool has_two_lines = screen.glass.rows > 1 || screen.split;
  if (has_two_lines && !core.reg.two_lines && address >= second_line_start) {
    unscanned_.add(rules::one_line, address, data);
  } else if (!ever_shifted_ && data.byte != ' ' && !screen.shows(core, address)) {
    hidden_.add(rules::off_glass, address, data);
  }
}

void TextWatch::follow(const Core& core) {
  ever_on_ = ever_on_ || core.reg.display;
  ever_shifted_ = ever_shifted_ || core.reg.shift != 0;
}

void TextWatch::conclude(const Core& core, const Screen& screen, Checker& checker) const {
  if (all_.count > 0 && !ever_on_) {
    checker.report(rules::display_off, all_.at, "text was written, but D is still 0");
  }
  if (unscanned_.count > 0 && !core.reg.two_lines) {
    checker.report(rules::one_line, unscanned_.at, "text was written at {:02X}h with N = 0",
                   unscanned_.address);
  }
  if (hidden_.count > 0 && !ever_shifted_) {
    Names rows;
    Core unshifted = core;
    unshifted.reg.shift = 0;
    for (int row = 0; row < screen.glass.rows; ++row) {
      const auto start = screen.address_behind(unshifted, 0, row * cell_height);
      // A line of double height has both rows of the glass.
      const std::string name = start ? fmt::format("{:02X}h", *start) : "";
      if (start && (rows.empty() || rows.back() != name)) rows.push_back(name);
    }
    checker.report(
        rules::off_glass, hidden_.at,
        "{} went to cells that are not shown, the first to {:02X}h; rows of {} start at {}",
        counted(hidden_.count, "character"), hidden_.address, screen.glass.columns, listed(rows));
  }
  if (const auto code = screen.undefined_glyph(core)) {
    checker.report(rules::undefined_glyph, last_at_, "code {:02X}h shows unwritten CGRAM", *code);
  }
}

}  // namespace lcdsim::character
