#include "support/user_files.hpp"

namespace lcdsim::test::user {
namespace {

/// A write, which begins at a time in microseconds.
struct Transfer {
  double at;
  int address;
  std::vector<int> bytes;
};
using Transfers = std::vector<Transfer>;

/// says_hi() through the usual backpack, which has RS on P0, E on P2 and the data on P4..7.
Transfers to_backpack() {
  Transfers transfers;
  for (const auto& [at, rs, e, nibble] : says_hi())
    transfers.push_back({at + 250.0 * static_cast<double>(transfers.size()),
                         0x27,
                         {nibble << 4 | 8 | e << 2 | rs}});
  return transfers;
}

/// The ST7032 datasheet's start-up at 3 V, and `wait` after its Clear Display, "Hi".
Transfers to_st7032(double wait) {
  Transfers transfers;
  double now = 1000;
  for (const int command : {0x38, 0x39, 0x14, 0x78, 0x56, 0x6C, 0x0C, 0x01})
    transfers.push_back({now += command == 0x0C ? 210'000 : 1000, 0x3E, {0x00, command}});
  transfers.push_back({now + wait, 0x3E, {0x40, 'H', 'i'}});
  return transfers;
}

using Radix = std::function<std::string(int)>;
std::string hexadecimal(int byte) { return fmt::format("0x{:02X}", byte); }
std::string decimal(int byte) { return std::to_string(byte); }
std::string binary(int byte) { return fmt::format("0b  {:04b}  {:04b}", byte >> 4, byte & 15); }
std::string ascii(int byte) {
  if (byte == ',') return "COMMA";
  return byte > ' ' && byte < 0x7F ? std::string(1, static_cast<char>(byte))
                                   : fmt::format("'{}'", byte);
}
std::string both(int byte) { return fmt::format("{} ({})", ascii(byte), hexadecimal(byte)); }

std::string packets(const Transfers& transfers, const Radix& radix = hexadecimal, double clock = 10,
                    int address_shift = 0, int packet_step = 1) {
  std::string text = "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n";
  int packet = 0;
  for (auto [at, address, bytes] : transfers) {
    for (const int byte : bytes) {
      text += fmt::format("{:.15f},{},{},{},Write,ACK\n", (at += 9 * clock) / 1e6, packet,
                          radix(address << address_shift), radix(byte));
    }
    packet += packet_step;
  }
  return text;
}

std::string frames(const Transfers& transfers, double clock = 10) {
  std::string text = "name,type,start_time,duration,\"ack\",\"address\",\"read\",\"data\"\n";
  const auto add = [&](const char* type, double at, double clocks, const std::string& rest) {
    text += fmt::format("\"I2C\",\"{}\",{:.9g},{:.9g},{}\n", type, at / 1e6, clocks * clock / 1e6,
                        rest);
  };
  for (auto [at, address, bytes] : transfers) {
    add("start", at, 0.004, ",,,");
    add("address", at += clock, 8.5, "true," + hexadecimal(address) + ",false,");
    for (const int byte : bytes) add("data", at += 9 * clock, 8.5, "true,,," + hexadecimal(byte));
    add("stop", at + 9.5 * clock, 0.004, ",,,");
    text += fmt::format("\"Async Serial\",\"data\",{},0.001,,,,0x55\n", at / 1e6);
  }
  return text;
}

Json run_of(const std::string& table, const std::string& command, int status = 0) {
  const Shell shell;
  shell.write("capture", table);
  return report(shell, command, status);
}

const std::string on_backpack = replay + "--bus pcf8574 ";
const std::string on_st7032 = "lcdsim replay capture -d st7032-16x2 --bus i2c --osc slow";

}  // namespace

TEST_CASE("a table of decoded I2C gives the picture, and says what it could not check") {
  const Transfers transfers = to_backpack();
  for (const std::string& table :
       {frames(transfers), frames(transfers, 1), packets(transfers), packets(transfers, decimal),
        packets(transfers, binary), packets(transfers, ascii), packets(transfers, both),
        packets(transfers, hexadecimal, 10, 1), packets(transfers, ascii, 10, 1),
        packets(transfers, hexadecimal, 10, 0, 0),
        replaced(replaced(packets(transfers), ",", ";"), ".", ",")}) {
    INFO(table.substr(0, 200));
    const Json run = run_of(table, on_backpack + "--strict");
    CHECK(row(run, 0) == "Hi");
    CHECK_HAS(run.at("input_notes").dump(), "I2C's own timing was not checked");
    CHECK(run.at("margins").dump().find("pcf8574") == std::string::npos);
  }
}

TEST_CASE("a table of decoded I2C gives the busy times") {
  // Clear Display takes 1.08 ms at 380 kHz. Both bytes have the same place in their transfers.
  for (const double clock : {10.0, 4.0}) {
    const auto layouts = [&](const Transfers& transfers) {
      return std::vector{frames(transfers, clock), packets(transfers, hexadecimal, clock),
                         packets(transfers, hexadecimal, clock, 0, 0)};
    };
    for (const std::string& table : layouts(to_st7032(1100)))
      CHECK(row(run_of(table, on_st7032), 0) == "Hi");
    for (const std::string& table : layouts(to_st7032(1060))) {
      const Json busy = finding(run_of(table, on_st7032, 1), "st7032.busy");
      CHECK(busy.at("measured_ns") == Approx(1'060'000).margin(100));
    }
  }
}

TEST_CASE("a table of decoded I2C shows whom the host addressed instead") {
  const std::string unanswered =
      "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n0.1,,0x3F,,Write,NAK\n";
  CHECK_HAS(run_of(unanswered, on_backpack, 1).at("findings").dump(), "the host addressed 3Fh");
}

TEST_CASE("a bad table of decoded I2C is refused with its line") {
  const std::string table = packets(to_backpack());
  const std::pair<std::string, const char*> cases[] = {
      {replaced(table, ",1,0x27,0x38", ",1,0x27,0x138"), "capture:3: '0x138' is not a byte"},
      {replaced(table, ",1,0x27,0x38,Write,ACK", ",1"), "capture:3: the row has too few cells"},
      {replaced(table, "0.005340000000000", "0.000000001"), "capture:3: time runs backwards"},
      {replaced(table, "Write,ACK\n", "Wrote,ACK\n"),
       "capture:2: 'Wrote' is neither Read nor Write"},
      {replaced(frames(to_backpack()), "8.5e-05", "soon"),
       "capture:3: 'soon' is not a byte's duration"},
      {replaced(frames(to_backpack()), "0x27", "0x80"), "capture:3: '0x80' is not a 7-bit address"},
      {table.substr(0, table.find('\n')), "has no rows of decoded I2C"},
  };
  for (const auto& [text, message] : cases) check_capture_refused(text, message, "--bus pcf8574");
  check_capture_refused(table, "is a table of decoded I2C, but the bus is parallel");
  CHECK_HAS(run_of(table + "0.1,99,0x2", on_backpack).at("input_warnings").dump(), "is cut off");
}

}  // namespace lcdsim::test::user
