// DSView's and Saleae's own files, and zips.

#include <cstring>

#include "support/user_files.hpp"

namespace lcdsim::test::user {
namespace {

using Entries = std::map<std::string, std::string>;

const std::vector<std::string> names = {"RS", "E", "D4", "D5", "D6", "D7", "LED"};

/// One channel of says_hi() at 500 kHz. The LED is lit for a while.
std::vector<bool> samples_of(std::size_t channel) {
  std::vector<bool> samples;
  bool level = false;
  for (const auto& [at, rs, e, nibble] : says_hi()) {
    samples.resize(at / 2, level);
    level = ((rs | e << 1 | nibble << 2 | (at / 10'000 == 2 ? 64 : 0)) >> channel & 1) != 0;
  }
  return samples;
}

Entries dsview(std::size_t bytes_in_a_block = 1000) {
  Entries entries;
  entries["header"] = fmt::format(
      "[version]\nversion = 2\n[header]\ndevice mode = 0\ntotal samples = {}\nsamplerate = 500 "
      "kHz\n",
      samples_of(0).size());
  for (std::size_t channel = 0; channel < names.size(); ++channel) {
    const std::size_t probe = 2 * channel;
    entries["header"] += fmt::format("probe{} = {}\n", probe, names[channel]);
    const auto samples = samples_of(channel);
    for (std::size_t at = 0; at < samples.size(); ++at) {
      std::string& block = entries[fmt::format("L-{}/{}", probe, at / 8 / bytes_in_a_block)];
      if (at % 8 == 0) block += '\0';
      block.back() = static_cast<char>(block.back() | (samples[at] ? 1 : 0) << at % 8);
    }
  }
  return entries;
}

template <class Number>
std::string bytes_of(Number number) {
  std::string bytes(sizeof number, '\0');
  std::memcpy(bytes.data(), &number, sizeof number);
  return bytes;
}

std::string run_of(std::uint64_t length) {
  std::string bytes;
  std::uint64_t rest = length - 1;
  for (; rest >= 0x40; rest >>= 7)
    bytes.insert(0, 1, static_cast<char>((rest & 0x7F) | (bytes.empty() ? 0 : 0x80)));
  return static_cast<char>(rest | (bytes.empty() ? 0 : 0x40)) + bytes;
}

Entries saleae(std::size_t samples_in_a_chunk = 9000, std::uint64_t first_sample = 0) {
  Entries entries;
  Json meta = {{"version", 20}};
  for (std::size_t channel = 0; channel < names.size(); ++channel) {
    const std::string file = fmt::format("digital-{}.bin", channel);
    meta["data"]["rowsSettings"].push_back(
        {{"name", names[channel]}, {"channel", {{"type", "Digital"}, {"deviceChannel", channel}}}});
    meta["binData"].push_back(
        {{"type", "Digital"}, {"deviceChannel", channel}, {"file", "./" + file}});
    const auto samples = samples_of(channel);
    std::string chunks;
    std::uint64_t count = 0;
    for (std::size_t from = 0; from < samples.size(); from += samples_in_a_chunk, ++count) {
      const std::size_t end = std::min(from + samples_in_a_chunk, samples.size());
      std::string runs;
      for (std::size_t start = from, at = from + 1; at <= end; ++at) {
        if (at == end || samples[at] != samples[start])
          runs += run_of(at - std::exchange(start, at));
      }
      chunks += bytes_of(first_sample + from) + bytes_of(first_sample + end) +
                bytes_of<std::uint16_t>(samples[from] ? 1 : 0) +
                bytes_of<std::uint64_t>(runs.size()) + runs;
    }
    entries[file] = "<SALEAE>" + bytes_of(2) + bytes_of(100) + '\1' + bytes_of(500e3) +
                    std::string(18, '\0') + bytes_of(count) + chunks;
  }
  entries["meta.json"] = meta.dump();
  return entries;
}

std::string changed(Entries entries, const std::string& entry,
                    const std::function<void(std::string&)>& change) {
  change(entries.at(entry));
  return zipped(entries);
}

std::string changed(const Entries& entries, const std::string& entry, const char* old,
                    const char* with) {
  return changed(entries, entry, [&](std::string& text) { text = replaced(text, old, with); });
}

}  // namespace

TEST_CASE("DSView's and Saleae's sessions are read, in one piece or many") {
  // From a real file: a run of 8,947,176 samples.
  REQUIRE(run_of(0x8885E8) == "\x44\xA2\x8B\x67");
  for (const Entries& session : {dsview(), dsview(1 << 21), dsview(333), saleae(), saleae(1 << 20),
                                 saleae(777, 5'000'000'000)}) {
    const Json run = check_says_hi(zipped(session));
    CHECK(run.at("resolution_ns") == 2000);
    CHECK_HAS(run.at("input_notes").dump(), "'LED' toggles but feeds no pin");
  }
  check_says_hi(zipped(saleae()), "cat capture | lcdsim replay - -d hd44780-16x2");
}

TEST_CASE("a DSView session that lacks a block is replayed up to the gap") {
  Entries entries = dsview();
  entries.erase("L-4/2");
  const Shell shell;
  shell.write("capture", zipped(entries));
  CHECK_HAS(report(shell, replay).at("input_warnings").dump(),
            "lacks a block; it was replayed up to 32.000 ms");
}

TEST_CASE("a session of another version or layout is refused, with how to export it") {
  const auto patched = [](std::size_t at, char byte) {
    return changed(saleae(), "digital-1.bin", [&](std::string& bytes) { bytes.at(at) = byte; });
  };
  constexpr std::size_t first_chunk = 51;
  const std::pair<std::string, const char*> cases[] = {
      {patched(8, 3), "'digital-1.bin' has version 3, not 2; in Logic 2, choose File, Export Data"},
      {patched(0, 'x'), "has no signature"},
      {patched(12, 101), "another type of data"},
      {patched(22, 1), "differ in their sample rates"},
      {patched(41, 1), "options that are not known"},
      {patched(43, 9), "an early end"},
      {patched(first_chunk + 16, 2), "a chunk that makes no sense"},
      {patched(first_chunk + 26, 0x7F), "longer than its chunk"},
      {patched(first_chunk + 26, 0x41), "do not fill their chunk"},
      {changed(saleae(), "meta.json", "binData", "other"), "its meta.json has another layout"},
      {changed(saleae(), "meta.json", "digital-3", "digital-9"), "lacks 'digital-9.bin'"},
      {changed(saleae(), "meta.json", "Digital", "Analog"), "an oscilloscope's volts"},
      {changed(dsview(), "header", "version = 2", "version = 1"), "version '1', which is not read"},
      {changed(dsview(), "header", "mode = 0", "mode = 1"), "an oscilloscope's volts"},
      {changed(dsview(), "header", "samples = ", "samples = 99999999"), "total samples"},
      {changed(dsview(), "header", "samplerate", "other"), "give it with --sample-rate"},
  };
  for (const auto& [bytes, message] : cases) check_capture_refused(bytes, message);
}

TEST_CASE("a zip that holds one capture is read") {
  check_says_hi(zipped({{"export/digital.csv", csv()},
                        {"export/analog.csv", "Time [s],A\n0.0,3.3\n"},
                        {"__MACOSX/export/._digital.csv", "x"},
                        {"README.txt", "Here it is"}}));
  check_says_hi(zipped({{"dump", vcd()}}));
  check_says_hi(zipped({{"Session 1.sal", zipped(saleae())}}));
  check_capture_refused(zipped({{"a.csv", csv()}, {"b.vcd", vcd()}}),
                        "holds 2 captures; unpack one of 'a.csv', 'b.vcd'");
  check_capture_refused(zipped({{"a.c", "x"}, {"a.h", "x"}}), "is a zip with no capture in it");
  check_capture_refused(zipped({{"a.zip", zipped({{"a.csv", csv()}})}}), "a zip within a zip");
  check_capture_refused(zipped({{"a.vcd", vcd("1 day")}}), "capture(a.vcd):1: '1day' is not");
}

TEST_CASE("a file that cannot be used is called what it is") {
  const std::pair<std::string, const char*> cases[] = {
      {"Time [s],Packet ID,MOSI,MISO\n0.2,0,0x05,0xFF\n", "is a table of decoded SPI"},
      {"name,type,start_time,duration,\"mosi\"\n\"SPI\",\"result\",0.1,8e-6,0x2A\n", "decoded SPI"},
      {"name,type,start_time,duration,\"data\"\n\"Serial\",\"data\",0.1,8e-6,0x2A\n",
       "a protocol decoder's table"},
      {"Record Length,2.500000e+03,,0.000000,1.84000,\nSample "
       "Interval,4.0e-03,,0.004000,1.52000,\n",
       "is one channel of a Tektronix TDS"},
      {zipped({{"xl/workbook.xml", "<workbook/>"}}), "is a spreadsheet"},
      {"\177ELF\1\1", "is firmware; run it with 'lcdsim firmware'"},
      {"<SALEAE>\1", "one channel of a Saleae binary export"},
      {"\x89PNG\r\n", "is a picture"},
  };
  for (const auto& [bytes, message] : cases) check_capture_refused(bytes, message);
}

}  // namespace lcdsim::test::user
