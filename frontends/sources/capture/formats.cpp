// Tells what a file is, and so which reader takes it or why none can.

#include "formats.hpp"

#include <algorithm>

namespace lcdsim::capture {
namespace {

using namespace std::string_view_literals;

constexpr Named<std::string_view> binary_formats[] = {
    {"\177ELF", "firmware; run it with 'lcdsim firmware'"},
    {"\x89PNG", "a picture; save the capture's data, not a screenshot"},
    {"\xFF\xD8\xFF", "a picture; save the capture's data, not a screenshot"},
    {"<SALEAE>", "one channel of a Saleae binary export; save the .sal file, or export CSV"},
    {"\x7F\x01\x13\x01\x0A"
     "Data save",
     "a Saleae Logic 1 session; export it as CSV or VCD"},
    {"\0\0\0\0\0\0\0\x01\x49"sv, "an FST waveform; convert it with fst2vcd"},
    {"GHDLwave", "a GHW waveform; run GHDL with --vcd"},
    {"7z\xBC\xAF", "a 7z archive; unpack it first"},
    {"Rar!", "a RAR archive; unpack it first"},
    {"\xFD"
     "7zXZ",
     "packed with xz; unpack it first"},
    {"\x28\xB5\x2F\xFD", "packed with zstd; unpack it first"}};

constexpr std::string_view decoded_spi =
    "a table of decoded SPI, which has neither D/C nor the edges; export the raw channels";
constexpr std::string_view one_channel =
    "one channel of a Tektronix TDS or TBS; join its times and all channels' volts in one table";
constexpr std::string_view decoded =
    "a protocol decoder's table, of which only Saleae's for I2C are read; export the raw channels";

/// Each is known by words, in lower case, that one of its first lines has. The first match counts.
constexpr struct {
  std::string_view words;
  std::unique_ptr<Reader> (*open)(Input, const Hints&);
  std::string_view or_else_is = {};
} tables[] = {{"packet id|address|read/write", open_decoded_i2c},
              {"start_time|duration|address", open_decoded_i2c},
              {"sample in buffer|sample in window", open_vivado},
              {"packet id|mosi", nullptr, decoded_spi},
              {"packet id|miso", nullptr, decoded_spi},
              {"start_time|duration|mosi", nullptr, decoded_spi},
              {"start_time|duration|miso", nullptr, decoded_spi},
              {"spi-1: ", nullptr, decoded_spi},
              {"i2c-1: ", nullptr, decoded},
              {"name|type|start_time|duration", nullptr, decoded},
              {"time [s]|packet id", nullptr, decoded},
              {"time [s]|parity error", nullptr, decoded},
              {"time [s]|analyzer name", nullptr, decoded},
              {"record length,|,,|e+0", nullptr, one_channel}};

bool has_heading(std::string_view start, std::string_view words) {
  constexpr std::size_t bytes_of_headings = 4096;
  const Names wanted = split(words, '|');
  const Names lines = split(lower_case(start.substr(0, bytes_of_headings)), '\n');
  return std::any_of(lines.begin(), lines.end(), [&](const std::string& line) {
    return !starts_with(line, "#") && !starts_with(line, ";") &&
           std::all_of(wanted.begin(), wanted.end(),
                       [&](auto& word) { return line.find(word) != std::string::npos; });
  });
}

std::unique_ptr<Reader> open_text(Input input, const Hints& hints) {
  const std::string_view start = input.start();
  if (trimmed(start).empty()) throw InputError("{}: is empty", input.name());
  for (const auto& [signature, what] : binary_formats) {
    if (starts_with(start, signature)) throw InputError("{}: is {}", input.name(), what);
  }
  if (start.find('\0') != std::string_view::npos) {
    throw InputError("{}: is not a capture that lcdsim reads; export it as VCD or CSV",
                     input.name());
  }
  for (const char* keyword :
       {"$timescale", "$scope", "$var", "$enddefinitions", "$date", "$version"}) {
    if (start.find(keyword) != std::string_view::npos) return open_vcd(std::move(input), hints);
  }
  for (const auto& [words, open, what] : tables) {
    if (!has_heading(start, words)) continue;
    if (open == nullptr) throw InputError("{}: is {}", input.name(), what);
    return open(std::move(input), hints);
  }
  return open_csv(std::move(input), hints);
}

/// An analyser's own session, which is a zip; or null.
std::unique_ptr<Reader> open_session(const Archive& archive, const Hints& hints) {
  if (archive.has("metadata")) return open_sigrok(archive, hints);
  if (archive.has("header")) return open_dsview(archive, hints);
  if (archive.has("meta.json")) return open_saleae(archive, hints);
  if (archive.has("xl/workbook.xml") || archive.has("mimetype"))
    throw InputError("{}: is a spreadsheet or document; save the table as CSV", archive.name());
  return nullptr;
}

std::string only_capture_in(const Archive& archive) {
  constexpr std::size_t max_listed = 8;
  Names files, captures;
  for (const std::string& entry : archive.entries()) {
    const std::string file = lower_case(entry.substr(entry.rfind('/') + 1));
    // Folders, what macOS adds, and what Logic 2 exports beside digital.csv.
    if (file.empty() || file[0] == '.' || file == "analog.csv") continue;
    files.push_back(entry);
    for (const char* extension : {".vcd.", ".csv.", ".tsv.", ".sr.", ".sal.", ".dsl."}) {
      if ((file + ".").find(extension) == std::string::npos) continue;
      captures.push_back(entry);
      break;
    }
  }
  if (captures.size() == 1) return captures[0];
  if (files.size() == 1) return files[0];
  if (captures.empty()) throw InputError("{}: is a zip with no capture in it", archive.name());
  const std::size_t count = captures.size();
  captures.resize(std::min(count, max_listed));
  std::transform(captures.begin(), captures.end(), captures.begin(), quote);
  throw InputError("{}: holds {} captures; unpack one of {}{}", archive.name(), count,
                   joined(captures), count > max_listed ? " and more" : "");
}

}  // namespace

std::unique_ptr<Reader> open(const std::string& path, const Hints& hints) {
  if (hints.time_unit && (*hints.time_unit < 1_ps || *hints.time_unit > 1000_s))
    throw InputError("the time unit {} is outside 1 ps to 1000 s", to_string(*hints.time_unit));
  Input input(path);
  if (!starts_with(input.start(), zip_signature)) return open_text(std::move(input), hints);
  const Archive archive(input, path);
  if (auto reader = open_session(archive, hints)) return reader;

  const std::string entry = only_capture_in(archive);
  Input inner(archive.open(entry), fmt::format("{}({})", archive.name(), entry));
  if (!starts_with(inner.start(), zip_signature)) return open_text(std::move(inner), hints);
  if (auto reader = open_session(Archive(inner, {}), hints)) return reader;
  throw InputError("{}: is a zip within a zip; unpack it first", inner.name());
}

}  // namespace lcdsim::capture
