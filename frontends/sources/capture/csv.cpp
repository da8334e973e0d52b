#include <algorithm>
#include <cmath>

#include <lcdsim/frontends/core/files/stop.hpp>
#include <lcdsim/frontends/core/files/text.hpp>

#include "csv_lines.hpp"
#include "formats.hpp"
#include "sample_grid.hpp"
#include "scope_tables.hpp"
#include "times.hpp"

namespace lcdsim::capture {
namespace {

constexpr std::size_t max_lines_before_data = 1000;
constexpr double max_volts = 1000;

/// What a spreadsheet leaves of a line that is not part of the table.
std::string_view without_padding(std::string_view line) {
  return line.substr(0, line.find_last_not_of(",;\t \"") + 1);
}

/// A table with a row for each change or for each sample, as logic analysers and oscilloscopes
/// export it.
class CsvReader final : public Reader {
 public:
  CsvReader(Input input, const Hints& hints);
  void read(const std::vector<PinSet>& routes, EdgeSink& sink) override;

 private:
  struct AnalogueColumn {
    double unit = 1;  ///< in volts
    Voltage latest = {};
  };

  void read_preamble(std::string_view line);
  void read_heading(const Hints& hints);
  void find_volts();
  void check_unit(bool has_fractions);
  void settle_resolution();
  bool next_row(std::string_view line);
  Time time_of_row(std::uint64_t line);
  Levels levels_of_row(const std::vector<PinSet>& routes, std::uint64_t line);
  Voltage voltage_in(std::string_view cell, const Channel& channel, std::uint64_t line);
  InputError bad_level(const Channel& channel, std::string_view cell, std::uint64_t line) const;

  Input input_;
  char separator_ = ',';
  Cells cells_;
  std::string heading_, units_, listed_channels_;
  Names headings_;
  LinesAhead ahead_;
  std::string first_levels_;  ///< of the channels that feed no pin
  std::map<std::size_t, AnalogueColumn> volts_;
  std::uint64_t first_over_range_ = 0;  ///< its line
  std::vector<Sample> samples_;         ///< of the present row
  std::optional<Frequency> sample_rate_;
  std::optional<std::size_t> time_column_;
  std::optional<long double> unit_;
  long double stretch_ = 1;  ///< corrects times that drift
  bool known_to_drift_ = false;
  std::optional<Stamp> origin_;
  Stamp stamp_{};
  std::uint64_t rows_ = 0;
};

void CsvReader::read_preamble(std::string_view line) {
  const std::string text = as_utf8(without_padding(line)), lower = lower_case(text);
  known_to_drift_ = known_to_drift_ || lower.find("by libsigrok 0.5") != std::string::npos;
  const auto colon = text.find_first_of(":=");
  if (colon != std::string::npos) {
    const auto key = lower.substr(0, colon);
    const auto mentions = [&](const char* word) { return key.find(word) != std::string::npos; };
    const std::string value =
        text.substr(std::min(text.find_first_not_of(":=,;\t \"", colon), text.size()));
    if (mentions("channels")) listed_channels_ = value;
    if (mentions("sample") && mentions("rate")) {
      sample_rate_ = parse_stated_rate(value);
      if (!sample_rate_)
        notes.push_back(fmt::format("the stated sample rate {} was not understood", quote(value)));
    }
  }
  if (const auto rate = rate_in_setting(text)) {
    sample_rate_ = rate;
    return;
  }
  // Keysight's tables begin with times at which the channels have no sample yet.
  if (text.empty() || is_comment(line) || (!units_.empty() && parse_decimal(text))) return;
  const bool has_units = !heading_.empty() && is_row_of_units(text);
  units_ = has_units ? text : "";
  if (!has_units) heading_ = as_utf8(line);
}

void CsvReader::read_heading(const Hints& hints) {
  const std::size_t columns = cells_.size();
  split_cells(heading_, separator_, cells_);
  headings_.assign(cells_.begin(), cells_.end());
  if (cells_.size() < 2) headings_.assign(columns, "logic");
  if (headings_.size() > max_channels)
    throw InputError("{}: has more than {} columns", name, max_channels);
  split_cells(units_, separator_, cells_);
  if (const auto rate = take_rate_off(headings_, cells_); rate && !sample_rate_)
    sample_rate_ = rate;
  // sigrok heads its columns "logic", and names them in a comment.
  std::replace_if(
      listed_channels_.begin(), listed_channels_.end(),
      [&](char c) { return c == separator_ && c != ' '; }, ',');
  const Names listed = split(listed_channels_, ',');
  std::size_t next_listed = 0;
  for (std::size_t column = 0; column < headings_.size(); ++column) {
    const std::string_view below = column < cells_.size() ? cells_[column] : "";
    for (const auto volts : {volts_in(below), take_volts_off(headings_[column])}) {
      if (volts) volts_[column] = {*volts};
    }
    const std::string heading = lower_case(headings_[column]);
    auto unit = unit_in_heading(heading);
    if (!unit && (column == 0 || starts_with(heading, "time"))) unit = unit_in_heading(below);
    const bool counts_samples = starts_with(heading, "sample") && !unit;
    const bool is_time =
        starts_with(heading, "time") || (unit && (column == 0 || heading.size() > 6));
    if ((is_time && !time_column_) || (counts_samples && column == 0)) {
      time_column_ = column;
      unit_ = unit;
      if (counts_samples && sample_rate_) unit_ = 1e12L / sample_rate_->hertz;
      if (counts_samples && !sample_rate_) time_column_.reset();
    } else if (heading == "logic") {
      const bool named = next_listed < listed.size() && !listed[next_listed].empty();
      const auto text = named ? listed[next_listed++] : fmt::format("column{}", column + 1);
      channels.push_back(
          {std::string(trimmed(text.substr(0, text.find('"', 1)).substr(text[0] == '"' ? 1 : 0))),
           {},
           column});
    } else if (!heading.empty()) {
      channels.push_back({headings_[column], {}, column});
    }
  }
  if (hints.time_unit) unit_ = static_cast<long double>(hints.time_unit->count());
  if (!time_column_ && !sample_rate_) {
    throw InputError(
        "{}: has no column headed 'Time' and states no sample rate; if each row is one "
        "sample, give --sample-rate",
        name);
  }
}

/// Where no unit says so, a column is in volts if it has more fractions than ones.
void CsvReader::find_volts() {
  std::vector<std::int64_t> excess(channels.size());
  std::vector<bool> has_bare_level(channels.size());
  for (const NumberedLine& line : ahead_) {
    if (!next_row(line.text)) continue;
    for (std::size_t index = 0; index < channels.size() && channels[index].signal < cells_.size();
         ++index) {
      const std::string_view cell = cells_[channels[index].signal];
      if (cell.size() == 1) has_bare_level[index] = true;
      excess[index] += cell.size() > 1 && is_analogue(cell) ? 1
                       : level_of(cell) == Level::High      ? -1
                                                            : 0;
    }
  }
  has_volts = !volts_.empty() ||
              std::any_of(excess.begin(), excess.end(), [](auto each) { return each > 0; });
  for (std::size_t index = 0; has_volts && index < channels.size(); ++index) {
    // Among volts, so is a line that stays at 0.000.
    if (excess[index] > 0 || (excess[index] == 0 && !has_bare_level[index]))
      volts_.try_emplace(channels[index].signal);
  }
}

void CsvReader::check_unit(bool has_fractions) {
  // "Time" alone means seconds by custom; "Time [ticks]" does not.
  const std::string& heading = headings_[*time_column_];
  const bool is_bare = std::all_of(heading.begin(), heading.end(), [](char c) {
    return c != '(' && c != '[' && static_cast<unsigned char>(c) < 0x80;
  });
  const bool lacks_unit = !unit_ && origin_->seconds == 0;
  if (lacks_unit && (!has_fractions || !is_bare)) {
    throw InputError(
        "{}: the column {} names no known unit; give it with --time-unit, as in --time-unit 1us",
        name, quote(heading));
  }
  if (lacks_unit) {
    notes.emplace_back(
        "the time column names no unit, and is read as seconds; --time-unit changes that");
  }
}

void CsvReader::settle_resolution() {
  if (!time_column_) {
    resolution = resolution_of(*sample_rate_);
    return;
  }
  std::vector<Time> times;
  // Spreadsheets drop zeros at the end, so the longest numbers tell how far all were rounded.
  std::pair<int, long double> precision;
  bool has_fractions = false;
  for (const NumberedLine& line : ahead_) {
    // The last row may be cut off, which read() deals with.
    const bool is_last = &line == &ahead_.back() && !times.empty();
    if (is_last) times.push_back(times.back());
    if (is_last || !next_row(line.text)) continue;
    times.push_back(time_of_row(line.number));
    precision = std::max(precision, {stamp_.significant_digits, stamp_.last_digit});
    has_fractions = has_fractions || stamp_.has_fraction;
  }
  check_unit(has_fractions);
  const Time digit(std::llround(std::min(precision.second, 1e12L)));
  const SampleGrid grid(times, digit);
  const Frequency rate = sample_rate_ ? *sample_rate_ : grid.infer_rate();
  resolution = grid.resolution_at(rate);
  if (!sample_rate_) {
    notes.push_back(fmt::format(
        "the sample rate is not stated; {} was inferred from the times, and --sample-rate "
        "overrides it",
        to_string(rate)));
  } else if (const auto drift = grid.drift_at(rate, known_to_drift_)) {
    stretch_ = *drift;
    resolution = resolution_of(rate);
    notes.push_back(
        fmt::format("the time column adds up a rounded period, and is {:.2g} % off; the times were "
                    "corrected to {}",
                    100 * std::abs(1 - 1 / *drift), to_string(rate)));
  }
}

CsvReader::CsvReader(Input input, const Hints& hints) : input_(std::move(input)) {
  name = input_.name();
  auto line = input_.line();
  for (; line && input_.line_number() < max_lines_before_data; line = input_.line()) {
    if (const auto separator = separator_of_row(*line, heading_)) {
      split_cells(*line, separator_ = *separator, cells_);
      break;
    }
    read_preamble(*line);
  }
  if (!line || input_.line_number() == max_lines_before_data) {
    throw InputError("{}: is not a VCD, an analyser's session, or a table with rows of levels",
                     name);
  }
  if (hints.sample_rate) sample_rate_ = hints.sample_rate;
  read_heading(hints);
  first_levels_.resize(channels.size());
  ahead_ = read_ahead(*line, input_);
  find_volts();
  settle_resolution();
}

bool CsvReader::next_row(std::string_view line) {
  split_cells(line, separator_, cells_);
  return cells_.size() > (has_volts ? 1 : 0) && !is_comment(line);
}

Time CsvReader::time_of_row(std::uint64_t line) {
  long double picoseconds = 0;
  if (time_column_) {
    const auto cell = *time_column_ < cells_.size() ? cells_[*time_column_] : std::string_view();
    const auto stamp = parse_stamp(cell, unit_.value_or(1e12L));
    if (!stamp) throw input_.error(line, "{} is not a time", quote(cell));
    stamp_ = *stamp;
    if (!origin_) origin_ = stamp;
    picoseconds = stamp->picoseconds_after(*origin_) * stretch_;
  } else {
    picoseconds = static_cast<long double>(rows_++) * 1e12L / sample_rate_->hertz;
  }
  if (picoseconds > static_cast<long double>(longest_run.count()))
    throw input_.error(line, "the time is past the longest run, 10 days");
  if (picoseconds < 0) throw input_.error(line, "time runs backwards, to before the first row");
  return Time(std::llround(picoseconds));
}

InputError CsvReader::bad_level(const Channel& channel, std::string_view cell,
                                std::uint64_t line) const {
  return input_.error(
      line, "{} is {}, not 0, 1, X or Z{}", channel.name, cell.empty() ? "missing" : quote(cell),
      is_analogue(cell) ? "; if the column is in volts, end its heading with (V)" : "");
}

Voltage CsvReader::voltage_in(std::string_view cell, const Channel& channel, std::uint64_t line) {
  auto& [unit, latest] = volts_.at(channel.signal);
  const auto number = parse_decimal(cell);
  if (number && std::abs(*number * unit) <= max_volts) return latest = {*number * unit};
  if (!is_over_range(cell)) {
    throw input_.error(line, "{} is {}, not a voltage of at most {} V", channel.name,
                       cell.empty() ? "missing" : quote(cell), max_volts);
  }
  if (first_over_range_ == 0) first_over_range_ = line;
  return latest;
}

Levels CsvReader::levels_of_row(const std::vector<PinSet>& routes, std::uint64_t line) {
  if (cells_.size() > headings_.size()) {
    throw input_.error(
        line, "the row has {} cells under {} headings; decimal commas need another separator",
        cells_.size(), headings_.size());
  }
  Levels levels;
  samples_.clear();
  for (std::size_t index = 0; index < channels.size(); ++index) {
    Channel& channel = channels[index];
    const auto cell = channel.signal < cells_.size() ? cells_[channel.signal] : std::string_view();
    if (routes[index].empty()) {
      if (cell != "0" && cell != "1") continue;
      if (first_levels_[index] == 0) first_levels_[index] = cell[0];
      channel.toggles = channel.toggles || cell[0] != first_levels_[index];
      continue;
    }
    if (volts_.count(channel.signal) > 0) {
      samples_.push_back({routes[index], voltage_in(cell, channel, line)});
      continue;
    }
    const auto level = level_of(cell);
    if (!level) throw bad_level(channel, cell, line);
    levels = levels | Levels::all(routes[index], *level);
  }
  return levels;
}

void CsvReader::read(const std::vector<PinSet>& routes, EdgeSink& sink) {
  Time now{};
  std::optional<Levels> levels;
  std::optional<InputError> problem;  // which stands only if another row follows
  bool incomplete = false;
  PinSet changed_now;
  std::uint64_t first_lost_pulse = 0;
  const auto take = [&](std::string_view text, std::uint64_t line) {
    if (!next_row(text)) return;
    if (problem) throw InputError(*problem);
    try {
      Levels next = levels_of_row(routes, line);
      const Time at = time_of_row(line);
      if (at < now)
        throw input_.error(line, "time runs backwards, from {} to {}", to_string(now),
                           to_string(at));
      if (!samples_.empty()) next = next | sink.comparators->take(at, samples_);
      const PinSet changed =
          levels ? (levels->high ^ next.high) | (levels->low ^ next.low) : PinSet();
      if (at > now) changed_now = {};
      if (changed.any_of(changed_now) && first_lost_pulse == 0) first_lost_pulse = line;
      changed_now |= changed;
      now = at;
      if (levels != next) sink.put(now, *(levels = next));
    } catch (const InputError& error) {
      problem = error;
      const std::string_view last = cells_.back();
      incomplete = cells_.size() < headings_.size() ||
                   (has_volts && last.find_last_of("+-eE") == last.size() - 1);
    }
  };
  for (; !ahead_.empty(); ahead_.pop_front()) take(ahead_.front().text, ahead_.front().number);
  for (auto line = input_.line(); line && !stop_requested(); line = input_.line())
    take(*line, input_.line_number());

  if (problem && (!incomplete || !levels)) throw InputError(*problem);
  if (levels) sink.put(now, *levels);
  if (first_lost_pulse > 0) {
    warnings.push_back(
        fmt::format("{}:{}: a pulse begins and ends at the same time, and is lost; save the times "
                    "with more digits",
                    name, first_lost_pulse));
  }
  if (first_over_range_ > 0) {
    warnings.push_back(fmt::format(
        "{}:{}: a channel is over its range; such samples are taken as the one before, so a level "
        "that is too high or low may be missed",
        name, first_over_range_));
  }
  if (problem || input_.cut_off()) warn_of_cut(now);
}

}  // namespace

std::unique_ptr<Reader> open_csv(Input input, const Hints& hints) {
  return std::make_unique<CsvReader>(std::move(input), hints);
}

}  // namespace lcdsim::capture
