#include "state.hpp"

#include <cmath>

#include <lcdsim/frontends/files/text.hpp>
#include <lcdsim/frontends/steps/console.hpp>

namespace lcdsim::viewer {
namespace {

constexpr int slowest = -7, fastest = 3;
constexpr std::size_t max_console_lines = 200;

}  // namespace

State::State(Session& session, History& history)
    : session_(session),
      history_(history),
      parse_step_(scenario::parse_console_line),
      player_(history),
      position_(history.begin()) {
  list_findings();
  seek(position_);
  playing_ = true;
}

void State::list_findings() {
  findings_.clear();
  std::copy_if(history_.findings().begin(), history_.findings().end(),
               std::back_inserter(findings_),
               [](const Finding& finding) { return !finding.undecided && !finding.waived; });
  // Some advice only comes from looking at the whole run.
  const Verdict verdict = session_.verdict();
  for (const Finding& closing : verdict.findings) {
    const auto same_rule = [&](const Finding& finding) { return finding.rule == closing.rule; };
    if (std::none_of(findings_.begin(), findings_.end(), same_rule)) findings_.push_back(closing);
  }

  std::stable_sort(findings_.begin(), findings_.end(),
                   [](auto& a, auto& b) { return a.at < b.at; });
  selected_.reset();
}

void State::look() {
  memories_ = device_->memories();
  ++revision_;
}

double State::speed() const { return std::pow(10.0, speed_exponent_); }

void State::change_speed(int steps) {
  speed_exponent_ = std::clamp(speed_exponent_ + steps, slowest, fastest);
}

bool State::tick(Time wall) {
  if (!playing_) return false;
  const bool was_busy =
      position_ < std::max(end(), device_->busy_until() == forever ? never : device_->busy_until());
  const Time elapsed = std::min(scaled(wall, position_ < end() ? speed() : std::min(speed(), 1.0)),
                                longest_run - position_);
  position_ += elapsed;
  device_ = &player_.seek(position_);
  pixels_moving_ = response_->follow(device_->picture(Moment::Scanned), elapsed);
  if (was_busy || pixels_moving_) look();
  return was_busy || pixels_moving_;
}

void State::seek(Time at) {
  playing_ = pixels_moving_ = false;
  position_ = std::clamp(at, begin(), longest_run);
  device_ = &player_.seek(position_);
  // Without the lag, so that each step shows what it did.
  response_.emplace(device_->setup().glass(), device_->picture(Moment::Scanned));
  look();
}

std::size_t State::transfers_done() const {
  const auto& traffic = history_.traffic();
  return std::partition_point(traffic.begin(), traffic.end(),
                              [&](auto& line) { return line.at <= position_; }) -
         traffic.begin();
}

void State::step_transfer(int direction) {
  const auto& traffic = history_.traffic();
  std::size_t index = transfers_done();
  if (direction > 0)
    return seek(index < traffic.size() ? traffic[index].at : std::max(position_, end()));
  while (index > 0 && traffic[index - 1].at == position_) --index;
  seek(index > 0 ? traffic[index - 1].at : begin());
}

void State::step_frame(int direction) { seek(position_ + direction * device_->frame_time()); }

void State::step_finding(int direction) {
  std::size_t next = std::partition_point(findings_.begin(), findings_.end(),
                                          [&](auto& finding) {
                                            return direction > 0 ? finding.at <= position_
                                                                 : finding.at < position_;
                                          }) -
                     findings_.begin();
  if (direction < 0) --next;
  if (selected_ && findings_[*selected_].at == position_) next = *selected_ + direction;
  if (next < findings_.size()) select_finding(next);
}

void State::select_finding(std::size_t index) {
  selected_ = index;
  seek(findings_[index].at);
  waveform_ = Waveform(history_, device_->port(), findings_[index]);
}

void State::run_console_line(const std::string& line) {
  if (trimmed(line).empty()) return;
  console_lines_.push_back({"> " + printable(line), false});
  const Time start = std::max(position_, end());
  const std::size_t failures = session_.outcome.failures.size();
  const std::size_t readings = session_.outcome.readings.size();
  const auto known = session_.verdict().findings;
  const std::size_t transfers = history_.traffic().size();
  try {
    const bool has_firmware = static_cast<bool>(session_.run_until);
    const Script step = parse_step_(line, device_->setup(), has_firmware);
    if (!has_firmware) session_.host().driver().wait_until(start);
    step(session_);
  } catch (const InputError& problem) {
    console_lines_.push_back({printable(problem.what()), true});
  }

  for (const Finding& finding : session_.verdict().findings) {
    const auto seen = [&](const Finding& old) {
      return old.rule == finding.rule && old.count == finding.count;
    };
    if (std::none_of(known.begin(), known.end(), seen))
      console_lines_.push_back({finding.title + ": " + finding.message, true});
  }
  for (std::size_t index = readings; index < session_.outcome.readings.size(); ++index) {
    console_lines_.push_back({"read " + hex_list(session_.outcome.readings[index].values), false});
  }
  if (history_.traffic().size() > transfers && readings == session_.outcome.readings.size())
    console_lines_.push_back({history_.traffic().back().text, false});
  for (std::size_t index = failures; index < session_.outcome.failures.size(); ++index) {
    const Failure& failure = session_.outcome.failures[index];
    console_lines_.push_back(
        {printable(fmt::format("wanted {}, got {}", failure.wanted, failure.got)), true});
  }
  while (console_lines_.size() > max_console_lines) console_lines_.erase(console_lines_.begin());
  list_findings();
  player_.forget();
  seek(std::min(start, end() - 1_ps));
  playing_ = true;
}

std::string State::status() const {
  const std::string place = position_ > end() && playing_ ? "after the end" : timestamp(position_);
  return fmt::format("{}, {}", place,
                     playing_ ? fmt::format("playing at {:g}x", speed()) : "paused");
}

std::optional<Location> State::latest_write() const {
  std::optional<Location> latest;
  Time when = never;
  int writes_then = 0;
  for (std::size_t memory = 0; memory < memories_.size(); ++memory) {
    const auto& cells = memories_[memory].cells;
    for (std::size_t address = 0; address < cells.size(); ++address) {
      if (!cells[address] || cells[address]->written < when || cells[address]->written == never)
        continue;
      writes_then = cells[address]->written == when ? writes_then + 1 : 1;
      when = cells[address]->written;
      latest = {memory, address};
    }
  }
  // Clear Display writes every cell at once; a pair of chips, two.
  return writes_then <= 2 ? latest : std::nullopt;
}

std::string State::describe(Location location) const {
  const Memory& memory = memories_[location.memory];
  const Cell& cell = memory.cells[location.address].value();
  const auto row = location.address / memory.row_length,
             column = location.address % memory.row_length;
  const std::string written =
      cell.written == never ? "never written" : "written at " + timestamp(cell.written);
  if (memory.contents == Contents::Rgb666) {
    return fmt::format("column {}, row {} = R {} G {} B {}\n{}", column, row, cell.value >> 12,
                       cell.value >> 6 & 63, cell.value & 63, written);
  }
  const auto address = memory.contents == Contents::DotColumns
                           ? fmt::format("page {}, column {:02X}h", row, column)
                           : fmt::format("{:02X}h", location.address);
  return fmt::format("{} {} = {:02X}h\n{}", memory.name, address, cell.value, written);
}

std::string State::describe_dot(int x, int y) const {
  const auto location = device_->locate(x, y);
  return fmt::format("dot {}, {}\n{}", x, y, location ? describe(*location) : "not scanned");
}

}  // namespace lcdsim::viewer
