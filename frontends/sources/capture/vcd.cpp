#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstring>
#include <unordered_map>

#include <lcdsim/frontends/core/files/stop.hpp>
#include <lcdsim/frontends/core/files/text.hpp>

#include "formats.hpp"

namespace lcdsim::capture {
namespace {

constexpr std::size_t deepest_scope = 256;
constexpr std::size_t longest_path = 4096;
constexpr std::size_t max_words_in_a_section = 100'000;
/// Only the lowest bits of a wider vector become channels.
constexpr int widest_vector = 64;

bool is_blank(char c) { return static_cast<unsigned char>(c) <= ' '; }

class VcdReader final : public Reader {
 public:
  VcdReader(Input input, const Hints& hints) : input_(std::move(input)) {
    name = input_.name();
    read_header();
    if (hints.time_unit)
      femtoseconds_ = 1000 * static_cast<std::uint64_t>(hints.time_unit->count());
    if (femtoseconds_ == 0) throw error("there is no $timescale; give the unit with --time-unit");
    if (hints.sample_rate) sample_rate_ = hints.sample_rate;
    if (sample_rate_) {
      // Sample times that do not fit the timescale have been rounded to it.
      const double ticks = 1e15 / sample_rate_->hertz / static_cast<double>(femtoseconds_);
      const bool rounded = std::abs(ticks - std::round(ticks)) > 1e-6;
      resolution = resolution_of(*sample_rate_) + Time(rounded ? femtoseconds_ / 1000 : 0);
    } else if (!powered_for) {
      tick = Time(std::max<std::uint64_t>(femtoseconds_ / 1000, 1));
    }
  }

  void read(const std::vector<PinSet>& routes, EdgeSink& sink) override;

 private:
  struct Line {
    PinSet pins;
    std::array<bool, 2> has_been = {};  ///< low, and high
  };
  struct Signal {
    int width = 0;
    std::size_t first_line = 0;  ///< that of its lowest bit
  };

  InputError error(std::string_view problem) const {
    const auto line = lines_before_ + std::count(chunk_.data(), next_, '\n') + 1;
    return input_.error(line, "{}", problem);
  }

  bool next_chunk() {
    lines_before_ += std::count(chunk_.begin(), chunk_.end(), '\n');
    chunk_ = input_.lines();
    next_ = chunk_.data();
    return !chunk_.empty();
  }

  /// Empty at the end of the file.
  std::string_view token() {
    do {
      const char* const end = chunk_.data() + chunk_.size();
      while (next_ < end && is_blank(*next_)) ++next_;
      const char* const start = next_;
      while (next_ < end && !is_blank(*next_)) ++next_;
      if (next_ > start) return {start, static_cast<std::size_t>(next_ - start)};
    } while (next_chunk());
    return {};
  }

  Names section() {
    Names words;
    for (auto word = token(); word != "$end" && !word.empty(); word = token()) {
      if (words.size() == max_words_in_a_section) throw error("a section has no $end");
      words.push_back(as_utf8(word));
    }
    return words;
  }

  void read_header();
  void read_timescale(const std::string& text);
  void read_comment(const Names& words);
  void declare(const Names& words);
  Signal& signal(std::string_view id);
  /// Whether the file ends with the last word, without a line feed.
  bool is_at_end() const { return next_ == chunk_.data() + chunk_.size(); }
  Level level_of(char value) const;
  void set(Line& line, char value);
  void read_keyword(std::string_view word, EdgeSink& sink);
  void read_change(std::string_view word);
  void read_time(std::string_view word, EdgeSink& sink);
  void move_to(std::uint64_t ticks, EdgeSink& sink);
  void read_plain_lines(EdgeSink& sink);

  Input input_;
  std::string_view chunk_;
  const char* next_ = nullptr;
  std::uint64_t lines_before_ = 0;
  Names scopes_;
  std::unordered_map<std::string, Signal> signals_;
  std::vector<Line> lines_;
  /// The lines of scalars with one-character codes, which are nearly all of a usual file.
  std::array<Line*, 256> short_codes_{};
  std::uint64_t femtoseconds_ = 0, ticks_ = 0, last_tick_ = 0;
  std::optional<Frequency> sample_rate_;
  Time now_{};
  std::optional<Time> off_since_;
  std::uint64_t gaps_ = 0;
  Time first_gap_{}, first_gap_end_{};
  Levels levels_;
  bool has_levels_ = false, has_begun_ = false;
};

void VcdReader::read_header() {
  for (std::string word(token()); word != "$enddefinitions"; word = token()) {
    if (word.empty()) throw error("the file ends before $enddefinitions");
    if (word[0] != '$') continue;
    const Names words = section();
    if (word == "$timescale") read_timescale(joined(words, ""));
    if (word == "$comment") read_comment(words);
    if (word == "$var") declare(words);
    if (word == "$scope") scopes_.push_back(words.empty() ? "" : words.back());
    if (word == "$upscope" && !scopes_.empty()) scopes_.pop_back();
    if (scopes_.size() > deepest_scope) throw error("scopes nest deeper than 256");
  }
  section();
}

void VcdReader::read_timescale(const std::string& text) {
  constexpr Named<double> units[] = {{"s", 1e15}, {"ms", 1e12}, {"us", 1e9},
                                     {"ns", 1e6}, {"ps", 1e3},  {"fs", 1}};
  double number = 0;
  const char* const unit = std::from_chars(text.data(), text.data() + text.size(), number).ptr;
  for (const auto& [spelling, size] : units) {
    if (same_name(spelling, unit) && number * size >= 1 && number * size <= 1e18) {
      femtoseconds_ = static_cast<std::uint64_t>(std::llround(number * size));
      return;
    }
  }
  throw error(fmt::format("{} is not a timescale, such as 1 ns", quote(text)));
}

void VcdReader::read_comment(const Names& words) {
  try {
    // sigrok: "Acquisition with 6/8 channels at 500 kHz"
    std::string text = joined(words, " ");
    for (std::size_t at = 0; (at = text.find("\u00A0", at)) != std::string::npos;)
      text.replace(at, 2, "  ");
    const auto rate = text.rfind(" at ");
    if (starts_with(text, "Acquisition") && text.find("channels") < rate && rate != text.npos)
      sample_rate_ = parse_frequency(text.substr(rate + 4));
    if (words.size() == 3 && words[1] == "--powered-for") powered_for = parse_time(words[2]);
    if (words.size() == 3 && words[1] == "--sample-rate") sample_rate_ = parse_frequency(words[2]);
  } catch (const InputError& problem) {
    throw error(problem.what());
  }
}

void VcdReader::declare(const Names& words) {
  int width = 0;
  if (words.size() >= 4) std::from_chars(words[1].data(), words[1].data() + words[1].size(), width);
  if (words.size() < 4 || width < 0) throw error("a $var needs a type, a width, a code and a name");
  Signal& declared = signals_[words[2]];
  const bool is_logic =
      words[0].find("real") == std::string::npos && words[0] != "string" && words[0] != "event";
  if (declared.width == 0) {
    declared.width = is_logic ? std::min(width, widest_vector) : 0;
    declared.first_line = lines_.size();
    lines_.resize(lines_.size() + declared.width);
  }

  const Vector vector = Vector::parse(joined(Names(words.begin() + 3, words.end()), " "), width);
  const std::string scope = joined(scopes_, ".");
  if (scope.size() + vector.name.size() > longest_path)
    throw error(fmt::format("a name with its scopes is longer than {} bytes", longest_path));
  for (int bit = 0; bit < declared.width; ++bit)
    channels.push_back({vector.name_of(bit), scope, declared.first_line + bit});
  if (channels.size() > max_channels || signals_.size() > max_channels) {
    throw error(fmt::format("there are more than {} channels; dump only the display's scope",
                            max_channels));
  }
}

VcdReader::Signal& VcdReader::signal(std::string_view id) {
  const auto found = signals_.find(as_utf8(id));
  if (found == signals_.end()) throw error(fmt::format("no $var has the code {}", quote(id)));
  // Editors drop the last line feed, so a last code is cut only if it may have gone on.
  const auto goes_on = [&](const auto& known) {
    return known.first.size() > id.size() && starts_with(known.first, id);
  };
  if (is_at_end() && std::any_of(signals_.begin(), signals_.end(), goes_on))
    throw error("the last code may be cut off");
  return found->second;
}

Level VcdReader::level_of(char value) const {
  // With the weak and undefined values that VHDL simulators write.
  constexpr Named<Level> spellings[] = {{"0lL", Level::Low},
                                        {"1hH", Level::High},
                                        {"zZ", Level::Floating},
                                        {"xXuUwW-", Level::Unknown}};
  for (const auto& [letters, level] : spellings) {
    if (letters.find(value) != std::string_view::npos) return level;
  }
  throw error(fmt::format("{} is not a level or a time", quote({&value, 1})));
}

void VcdReader::set(Line& line, char value) {
  const Level level = level_of(value);
  if (level == Level::Low || level == Level::High)
    line.has_been[level == Level::High ? 1 : 0] = true;
  levels_ = levels_.with(line.pins, Levels::all(line.pins, level));
  has_levels_ = true;
}

void VcdReader::read_keyword(std::string_view word, EdgeSink& sink) {
  if (word == "$dumpon" && off_since_ && now_ > *off_since_) {
    if (gaps_++ == 0) std::tie(first_gap_, first_gap_end_) = std::pair(*off_since_, now_);
    sink.gap_until(has_begun_ ? now_ : 0_ps);
  }
  if (word == "$dumpon") off_since_.reset();
  if (word == "$dumpoff" && !off_since_) off_since_ = now_;
  // The x that $dumpoff gives every line is no level.
  if (word == "$comment" || word == "$dumpoff") section();
}

void VcdReader::read_change(std::string_view word) {
  const char kind = word[0];
  if (kind == 'r' || kind == 'R' || kind == 's' || kind == 'S') {
    signal(token());
  } else if (kind == 'b' || kind == 'B') {
    const std::string bits(word.substr(1));
    if (bits.empty()) throw error("a vector has no value");
    const auto [width, first_line] = signal(token());
    const char extension = bits[0] == '1' ? '0' : bits[0];
    for (std::size_t bit = 0; bit < static_cast<std::size_t>(width); ++bit)
      set(lines_[first_line + bit], bit < bits.size() ? bits[bits.size() - 1 - bit] : extension);
  } else {
    level_of(kind);
    const auto [width, first_line] = signal(word.size() > 1 ? word.substr(1) : token());
    if (width > 0) set(lines_[first_line], kind);
  }
}

inline void VcdReader::move_to(std::uint64_t ticks, EdgeSink& sink) {
  // The first levels are taken to have been there from time zero.
  if (has_levels_) sink.put(std::exchange(has_begun_, true) ? now_ : 0_ps, levels_);
  ticks_ = ticks;
  now_ = Time(
      femtoseconds_ % 1000 == 0
          ? ticks * (femtoseconds_ / 1000)
          : static_cast<std::uint64_t>(static_cast<long double>(ticks) * femtoseconds_ / 1000));
}

void VcdReader::read_time(std::string_view word, EdgeSink& sink) {
  std::uint64_t ticks = 0;
  const char* const end = word.data() + word.size();
  const auto [rest, problem] = std::from_chars(word.data() + 1, end, ticks);
  if (problem == std::errc::invalid_argument || rest != end)
    throw error(quote(word) + " is not a time");
  if (problem != std::errc() || ticks > last_tick_)
    throw error(quote(word) + " is past the longest run, 10 days");
  if (ticks < ticks_)
    throw error(fmt::format("time runs backwards, from #{} to #{}", ticks_, ticks));
  if (ticks > ticks_) move_to(ticks, sink);
}

/// Reads times and changes of short-coded scalars, and stops at anything else.
void VcdReader::read_plain_lines(EdgeSink& sink) {
  if (chunk_.size() < 32 || !has_begun_) return;
  const char* at = next_;
  const char* const end = chunk_.data() + chunk_.size() - 24;
  while (at < end) {
    const char kind = *at;
    if (kind == '#') {
      const char* digit = at + 1;
      std::uint64_t ticks = 0, eight = 0;
      // Eight digits at once, as most times have that many.
      std::memcpy(&eight, digit, 8);
      eight ^= 0x3030303030303030;
      if (((eight | (eight + 0x0606060606060606)) & 0xF0F0F0F0F0F0F0F0) == 0 &&
          __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__) {
        eight = (eight * 10 + (eight >> 8)) & 0x00FF00FF00FF00FF;
        eight = (eight * 100 + (eight >> 16)) & 0x0000FFFF0000FFFF;
        ticks = (eight * 10000 + (eight >> 32)) & 0xFFFFFFFF;
        digit += 8;
      }
      for (; digit < at + 19 && static_cast<unsigned>(*digit - '0') < 10; ++digit)
        ticks = ticks * 10 + (*digit - '0');
      if (!is_blank(*digit) || ticks <= ticks_ || ticks > last_tick_) break;
      move_to(ticks, sink);
      at = digit + 1;
    } else if ((kind | 1) == '1') {
      Line* const line = short_codes_[static_cast<unsigned char>(at[1])];
      if (line == nullptr || !is_blank(at[2])) break;
      const PinSet pins = line->pins, high(pins.bits() & -static_cast<std::uint64_t>(kind & 1));
      line->has_been[kind & 1] = true;
      levels_.high = (levels_.high - pins) | high;
      levels_.low = (levels_.low | pins) - high;
      at += 3;
    } else if (is_blank(kind)) {
      ++at;
    } else {
      break;
    }
  }
  next_ = at;
}

void VcdReader::read(const std::vector<PinSet>& routes, EdgeSink& sink) {
  for (std::size_t index = 0; index < channels.size(); ++index)
    lines_[channels[index].signal].pins |= routes[index];
  for (const auto& [code, declared] : signals_) {
    if (code.size() == 1 && declared.width == 1)
      short_codes_[static_cast<unsigned char>(code[0])] = &lines_[declared.first_line];
  }
  last_tick_ = static_cast<std::uint64_t>(
      std::min(in_seconds(longest_run) * 1e15 / static_cast<double>(femtoseconds_), 1e19));

  bool cut_off = false;
  while (!stop_requested()) {
    read_plain_lines(sink);
    const std::string_view word = token();
    if (word.empty()) break;
    try {
      word[0] == '#'   ? read_time(word, sink)
      : word[0] == '$' ? read_keyword(word, sink)
                       : read_change(word);
    } catch (const InputError&) {
      cut_off = is_at_end();
      if (!cut_off) throw;
      break;
    }
  }
  if (!has_levels_ && !stop_requested()) throw error("there are no value changes");
  move_to(ticks_, sink);
  sink.put(now_, levels_);
  for (Channel& channel : channels)
    channel.toggles = lines_[channel.signal].has_been == std::array{true, true};
  if (gaps_ > 0) {
    warnings.push_back(fmt::format(
        "{} has a gap from {} to {} ($dumpoff){}; the display missed any traffic there, which "
        "may explain a wrong picture or later findings",
        name, timestamp(first_gap_), timestamp(first_gap_end_),
        gaps_ > 1 ? fmt::format(", and {} more", gaps_ - 1) : ""));
  }
  if (cut_off || input_.cut_off()) warn_of_cut(now_);
}

}  // namespace

std::unique_ptr<Reader> open_vcd(Input input, const Hints& hints) {
  return std::make_unique<VcdReader>(std::move(input), hints);
}

}  // namespace lcdsim::capture
