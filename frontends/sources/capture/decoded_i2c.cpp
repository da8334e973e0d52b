// The two tables that Saleae's I2C analyser exports. In both, a byte's time is that of its first
// clock.

#include <algorithm>
#include <charconv>
#include <cmath>

#include <lcdsim/frontends/core/files/stop.hpp>

#include "csv_lines.hpp"
#include "formats.hpp"
#include "i2c_edges.hpp"
#include "times.hpp"

namespace lcdsim::capture {
namespace {

constexpr int clocks_in_a_byte = 9;
constexpr Time standard_clock = 10_us;

/// "0x4E", "78", "0b 0100 1110" or "N (0x4E)"; as text also "N", "'12'", "\n" and "COMMA".
std::optional<std::uint8_t> parse_byte(std::string_view cell, bool is_text) {
  constexpr Named<char> escapes[] = {{"' '", ' '},  {"COMMA", ','}, {"\\n", '\n'},
                                     {"\\r", '\r'}, {"\\t", '\t'},  {"\\0", '\0'}};
  for (const auto& [spelling, value] : escapes) {
    if (cell == spelling) return value;
  }
  if (is_text && cell.size() == 1) return cell[0];
  std::string digits;
  std::copy_if(cell.begin(), cell.end(), std::back_inserter(digits),
               [](char c) { return c != ' ' && c != '\'' && c != ')'; });
  digits.erase(0, digits.rfind('(') + 1);
  const int radix = starts_with(digits, "0x") || starts_with(digits, "\\x") ? 16
                    : starts_with(digits, "0b")                             ? 2
                                                                            : 10;
  std::uint8_t value = 0;
  const char* const end = digits.data() + digits.size();
  const auto [rest, problem] =
      std::from_chars(digits.data() + (radix == 10 ? 0 : 2), end, value, radix);
  return problem == std::errc() && rest == end ? std::optional(value) : std::nullopt;
}

/// What both tables have in common.
class DecodedReader : public Reader {
 public:
  DecodedReader(Input input, std::string_view heading, const Hints& hints);
  void read(const std::vector<PinSet>& routes, EdgeSink& sink) final;

 protected:
  std::size_t column(std::string_view heading) const;
  std::string_view cell(std::size_t column) const;
  Time time_in(std::size_t column);
  std::uint8_t byte_in(std::size_t column) const;
  /// The address tells whether the table has bytes as text, in which "7" is not 7.
  std::uint8_t address_in(std::size_t column);
  InputError error(std::string_view problem) const { return input_.error(line_, "{}", problem); }

  /// Calls `take` for each of the first rows, which read() gets again.
  void look_ahead(const std::function<void()>& take);
  virtual void play_row(I2cEdges& edges) = 0;

 private:
  bool next_row(std::string_view text, std::uint64_t line);

  Input input_;
  long double unit_;
  char separator_;
  Names headings_;
  LinesAhead ahead_;
  Cells cells_;
  std::uint64_t line_ = 0;
  std::optional<Stamp> origin_;
  Time last_{};
  bool is_text_ = false;
};

DecodedReader::DecodedReader(Input input, std::string_view heading, const Hints& hints)
    : input_(std::move(input)),
      unit_(static_cast<long double>(hints.time_unit.value_or(1_s).count())),
      separator_(heading[std::min(heading.find_first_of(",;\t"), heading.size() - 1)]) {
  name = input_.name();
  channels = {{"SCL", {}, 0}, {"SDA", {}, 1}};
  is_decoded = true;
  split_cells(heading, separator_, cells_);
  for (const auto cell : cells_) headings_.push_back(lower_case(cell));
  const auto first = input_.line();
  if (!first) throw InputError("{}: has no rows of decoded I2C", name);
  ahead_ = read_ahead(*first, input_);
}

std::size_t DecodedReader::column(std::string_view heading) const {
  for (std::size_t index = 0; index < headings_.size(); ++index) {
    if (starts_with(headings_[index], heading)) return index;
  }
  throw InputError("{}: has no column {}", name, quote(heading));
}

std::string_view DecodedReader::cell(std::size_t column) const {
  return column < cells_.size() ? cells_[column] : std::string_view();
}

/// A lone quote is a byte here, and an empty cell at the end counts.
bool DecodedReader::next_row(std::string_view text, std::uint64_t line) {
  line_ = line;
  cells_.clear();
  for (std::size_t at = 0, end = 0; at <= text.size(); at = end + 1) {
    const bool is_quoted = starts_with(text.substr(at), "\"") && text.size() > at + 2;
    const std::size_t quote = is_quoted ? text.find('"', at + 2) : text.npos;
    end = std::min(text.find(separator_, quote == at + 2 ? quote : at), text.size());
    std::string_view cell = trimmed(text.substr(at, end - at));
    if (cell.size() > 2 && cell.front() == '"' && cell.back() == '"')
      cell = cell.substr(1, cell.size() - 2);
    cells_.push_back(cell);
  }
  return std::any_of(cells_.begin(), cells_.end(), [](auto cell) { return !cell.empty(); });
}

/// The table's own times are kept if they leave room for a START and an address.
Time DecodedReader::time_in(std::size_t column) {
  constexpr long double room = 1e9L;
  const auto stamp = parse_stamp(cell(column), unit_);
  if (!stamp) throw error(quote(cell(column)) + " is not a time");
  if (!origin_) {
    origin_ = stamp;
    origin_->rest = stamp->seconds == 0 ? std::min(stamp->rest - room, 0.0L) : stamp->rest - room;
  }
  const long double picoseconds = stamp->picoseconds_after(*origin_);
  if (picoseconds > static_cast<long double>(longest_run.count()))
    throw error("the time is past the longest run, 10 days");
  if (picoseconds + 1 < static_cast<long double>(last_.count())) throw error("time runs backwards");
  return last_ = Time(std::llround(picoseconds));
}

std::uint8_t DecodedReader::byte_in(std::size_t column) const {
  if (const auto value = parse_byte(cell(column), is_text_)) return *value;
  throw error(quote(cell(column)) + " is not a byte; export the table in hexadecimal");
}

std::uint8_t DecodedReader::address_in(std::size_t column) {
  is_text_ = cell(column).size() == 1 || cell(column).find_first_of("'\\C") == 0;
  return byte_in(column);
}

void DecodedReader::look_ahead(const std::function<void()>& take) {
  for (const auto& [text, number] : ahead_) {
    if (next_row(text, number) && cells_.size() >= headings_.size()) take();
  }
  last_ = 0_ps;
}

void DecodedReader::read(const std::vector<PinSet>& routes, EdgeSink& sink) {
  I2cEdges edges(sink, routes[0], routes[1]);
  std::uint64_t short_row = 0;  // which is bad input only if another follows
  const auto take = [&](std::string_view text, std::uint64_t line) {
    if (!next_row(text, line)) return;
    if (short_row > 0) throw input_.error(short_row, "the row has too few cells");
    if (cells_.size() < headings_.size()) short_row = line;
    if (short_row == 0) play_row(edges);
  };
  for (; !ahead_.empty(); ahead_.pop_front()) take(ahead_.front().text, ahead_.front().number);
  for (auto line = input_.line(); line && !stop_requested(); line = input_.line())
    take(*line, input_.line_number());
  edges.stop(edges.now());
  if (short_row > 0 || input_.cut_off()) warn_of_cut(last_);
  notes.insert(
      notes.begin(),
      "a decoded table has bytes but no edges, so I2C's own timing was not checked: the "
      "clock rate, setup and hold times, START and STOP; export the raw channels for that");
}

/// Logic 2's data table: a row for each START, address, byte and STOP.
class FrameReader final : public DecodedReader {
 public:
  FrameReader(Input input, std::string_view heading, const Hints& hints)
      : DecodedReader(std::move(input), heading, hints) {
    look_ahead([&] {
      if (cell(type_) != "address") return;
      if (analyser_.empty()) analyser_ = cell(name_);
      if (cell(name_) == analyser_) resolution = std::max(resolution, clock());
    });
    if (resolution == 0_ps) throw InputError("{}: has no rows of decoded I2C", name);
  }

 private:
  /// A byte's frame ends half a clock before the next could begin.
  Time clock() const {
    const auto duration = parse_stamp(cell(duration_), 1e12L);
    if (!duration || duration->rest <= 0 || duration->rest > 1e14L)
      throw error(quote(cell(duration_)) + " is not a byte's duration");
    return Time(std::llround(std::ceil(duration->rest / (clocks_in_a_byte - 0.5L))));
  }

  void play_row(I2cEdges& edges) override {
    const std::string_view type = cell(type_);
    if (cell(name_) != analyser_) {
      if (type == "address" && notes.empty())
        notes.push_back(fmt::format("only the rows of {} were read", quote(analyser_)));
      return;
    }
    if (type == "start") return edges.start(time_in(time_));
    if (type == "stop") return edges.stop(time_in(time_));
    if (type != "address" && type != "data") throw error(quote(type) + " is no part of I2C");
    const int value = type == "data"
                          ? byte_in(column("data"))
                          : address_in(address_) << 1 | (same_name(cell(read_), "true") ? 1 : 0);
    if (value > UINT8_MAX) throw error(quote(cell(address_)) + " is not a 7-bit address");
    // Nine made-up clocks fill the frame, so that they never make the next one late.
    edges.byte(time_in(time_), clock() * (2 * clocks_in_a_byte - 1) / (2 * clocks_in_a_byte),
               static_cast<std::uint8_t>(value), same_name(cell(ack_), "true"));
  }

  std::size_t name_ = column("name"), type_ = column("type"), time_ = column("start_time"),
              duration_ = column("duration"), ack_ = column("ack"), address_ = column("address"),
              read_ = column("read");
  std::string analyser_;
};

/// Logic 1's export, which Logic 2 and KingstVIS have too: a row for each data byte, and for each
/// address that got no acknowledge. The clock is only known to be fast enough for the rows.
class PacketReader final : public DecodedReader {
 public:
  PacketReader(Input input, std::string_view heading, const Hints& hints);

 private:
  struct Row {
    Time at;
    std::string packet;
    std::uint8_t address;
    bool is_read;
    std::optional<std::uint8_t> data;
  };

  Row parse_row();
  bool follows_in_packet(const Row& row, const Row& last) const;
  void fit_clock(const Row& row, const Row& last);
  void play_row(I2cEdges& edges) override;

  std::size_t time_ = column("time"), packet_ = column("packet"), address_ = column("address"),
              data_ = column("data"), read_ = column("read"), ack_ = column("ack");
  bool has_packets_ = false, has_8_bit_addresses_ = false;
  Time clock_ = standard_clock, shortest_gap_ = forever;
  std::optional<Row> last_;
};

PacketReader::Row PacketReader::parse_row() {
  Row row{time_in(time_),
          std::string(cell(packet_)),
          address_in(address_),
          same_name(cell(read_), "read"),
          {}};
  if (!row.is_read && !same_name(cell(read_), "write"))
    throw error(quote(cell(read_)) + " is neither Read nor Write");
  if (!cell(data_).empty()) row.data = byte_in(data_);
  return row;
}

PacketReader::PacketReader(Input input, std::string_view heading, const Hints& hints)
    : DecodedReader(std::move(input), heading, hints) {
  std::vector<Row> rows;
  look_ahead([&] { rows.push_back(parse_row()); });
  const auto any = [&](auto is) { return std::any_of(rows.begin(), rows.end(), is); };
  // Displays have addresses from 20h to 3Fh, which as eight bits are from 40h to 7Fh.
  has_8_bit_addresses_ = !any([](const Row& row) { return row.is_read != (row.address & 1); }) &&
                         (any([](const Row& row) { return row.address > 0x7F; }) ||
                          !any([](const Row& row) { return row.address < 0x40; }));
  if (has_8_bit_addresses_) notes.emplace_back("the addresses were read as eight bits, with R/W");
  has_packets_ =
      any([&](const Row& row) { return row.data && !row.packet.empty() && row.packet != "0"; });
  for (std::size_t index = 1; index < rows.size(); ++index)
    shortest_gap_ = std::min(shortest_gap_, rows[index].at - rows[index - 1].at);
  if (!has_packets_ && rows.size() > 1)
    notes.emplace_back("the packets have no numbers, so a pause was taken for the end of one");
  for (std::size_t index = 1; index < rows.size(); ++index) fit_clock(rows[index], rows[index - 1]);
  resolution = clock_;
}

bool PacketReader::follows_in_packet(const Row& row, const Row& last) const {
  if (!row.data || !last.data || row.address != last.address || row.is_read != last.is_read)
    return false;
  // A new packet needs time for its address as well: twice that of a byte, and more.
  return has_packets_ ? row.packet == last.packet : (row.at - last.at) / 7 <= shortest_gap_ / 4;
}

void PacketReader::fit_clock(const Row& row, const Row& last) {
  const int clocks =
      follows_in_packet(row, last) || !row.data ? clocks_in_a_byte : 2 * clocks_in_a_byte + 1;
  clock_ = std::max(std::min(clock_, (row.at - last.at) / clocks), 2 * I2cEdges::shortest_step);
}

void PacketReader::play_row(I2cEdges& edges) {
  const Row row = parse_row();
  const bool is_acknowledged = same_name(cell(ack_), "ACK");
  if (last_) fit_clock(row, *last_);
  if (!last_ || !follows_in_packet(row, *last_)) {
    if (!has_8_bit_addresses_ && row.address > 0x7F)
      throw error(quote(cell(address_)) + " is not a 7-bit address, as those above are");
    const int address =
        has_8_bit_addresses_ ? row.address : row.address << 1 | (row.is_read ? 1 : 0);
    const Time addressed_at = row.at - (row.data ? clocks_in_a_byte * clock_ : 0_ps);
    edges.stop(edges.now());
    edges.start(addressed_at - I2cEdges::conditions);
    edges.byte(addressed_at, clock_, static_cast<std::uint8_t>(address), row.data.has_value());
  }
  if (row.data) edges.byte(row.at, clock_, *row.data, is_acknowledged);
  last_ = row;
}

}  // namespace

std::unique_ptr<Reader> open_decoded_i2c(Input input, const Hints& hints) {
  for (auto line = input.line(); line; line = input.line()) {
    const std::string heading = lower_case(*line);
    if (heading.find("start_time") != std::string::npos)
      return std::make_unique<FrameReader>(std::move(input), heading, hints);
    if (heading.find("packet id") != std::string::npos)
      return std::make_unique<PacketReader>(std::move(input), heading, hints);
  }
  throw InputError("{}: has no headings", input.name());
}

}  // namespace lcdsim::capture
