#include "support/rigs.hpp"

namespace lcdsim::test {
namespace {

std::string with_drive(const std::string& display, double volts, const std::string& more = {}) {
  return fmt::format("display: {}\noptions: {{v0: {}}}\nsteps: [init]\n{}", display, 5 - volts,
                     more);
}

}  // namespace

TEST_CASE("the drive voltage passes at each limit of its sheet, and not just past it") {
  const struct {
    const char* display;
    double min, max, lowest, highest;
  } sheets[] = {{"st7066u-16x2", 3.2, 5.2, -0.3, 13},
                {"MC20805A6W", 4.1, 5.0, -0.3, 7},
                {"MC122032C6W", 4.2, 4.5, 0, 10}};
  for (const auto& [display, min, max, lowest, highest] : sheets) {
    INFO(display);
    for (const auto& [limit, beyond] : {std::pair{min, -0.001}, {max, 0.001}}) {
      CHECK(severity_of("contrast", with_drive(display, limit)) != "warning");
      CHECK(severity_of("contrast", with_drive(display, limit + beyond)) == "warning");
    }
    for (const auto& [limit, beyond] : {std::pair{lowest, -0.001}, {highest, 0.001}}) {
      CHECK(severity_of("lcd-supply", with_drive(display, limit)) == "none");
      CHECK(severity_of("lcd-supply", with_drive(display, limit + beyond)) == "error");
    }
  }
  for (const auto& [chip, highest] :
       {std::pair{"sbn1661g-122x32", 13.0}, {"sed1520-122x32", 16.5}, {"hd44780-16x2", 13.0}}) {
    CHECK(severity_of("lcd-supply", with_drive(chip, highest, "limits: chip")) == "none");
    CHECK(severity_of("lcd-supply", with_drive(chip, highest + 0.001, "limits: chip")) == "error");
  }
  CHECK(severity_of("contrast", with_drive("st7066u-16x2", 3.7)) == "none");
  CHECK(severity_of("contrast", with_drive("st7066u-16x2", 5)) == "note");
  CHECK(severity_of("contrast", with_drive("st7066u-16x2", 0, "bus: pcf8574")) == "warning");
}

TEST_CASE("the contrast pin is judged if the display is ever on") {
  const std::string blank = "display: hd44780-16x2\noptions: {v0: 5}\nsteps: [wait: 40ms, ";
  CHECK(severity_of("contrast", blank + "command: [0x38, 0x0c, 0x08]]") == "warning");
  CHECK(severity_of("contrast", blank + "command: 0x38]") == "none");
}

TEST_CASE("a potentiometer stops at ground, unless the module has a negative supply") {
  const auto drive_of = [](const std::string& yaml) {
    return play(yaml + "\nsteps: [init]").device->picture(Moment::Settled).drive;
  };
  CHECK(drive_of("display: hd44780-16x2\nvdd: 3.3") == Approx(3.3 / 3.7));
  CHECK(drive_of("display: hd44780-16x2\nvdd: 3.3\noptions: {v0: -0.4}") == Approx(1));
  CHECK(drive_of("display: MC122032C6W\nvdd: 3.3") == Approx(1));
  const Outcome low = play("display: hd44780-16x2\nvdd: 3.3\nsteps: [init]");
  CHECK(to_string(low.verdict.findings.at(0)) ==
        "note: a potentiometer at ground gives 3.3 V, and the glass needs 3.7 V; if V0 is below "
        "ground, give --set v0=-0.4V [st7066u.contrast]");
  CHECK(severity_of("contrast", "display: hd44780-16x2\nvdd: 3.7\nsteps: [init]") == "none");
}

TEST_CASE("the glass has its sheet's response times and drive voltage at each temperature") {
  for (const auto& [temperature, rise, fall, drive] : {std::tuple{"-20C", 3400_ms, 3500_ms, 5.2},
                                                       {"25C", 260_ms, 280_ms, 3.7},
                                                       {"70C", 160_ms, 175_ms, 3.2}}) {
    const Glass glass = setup("st7066u-16x2", {{"temperature", temperature}}).glass();
    CHECK(glass.rise == rise);
    CHECK(glass.fall == fall);
    CHECK(glass.drive.volts == Approx(drive));
  }
  CHECK(severity_of("contrast", with_drive("st7066u-16x2", 3.7, "temperature: -20C")) == "warning");
  CHECK(severity_of("contrast", with_drive("st7066u-16x2", 5.2, "temperature: -20C")) == "none");
  CHECK(severity_of("contrast", with_drive("st7066u-16x2", 5.2, "temperature: 70C")) == "warning");
  CHECK(severity_of("temperature", with_drive("st7066u-16x2", 5.2, "temperature: -20C")) == "none");
  // The sheet's maximum is that at -20 C, and its minimum that at 70 C.
  CHECK(severity_of("contrast", with_drive("st7066u-16x2", 5.201, "temperature: -20C")) ==
        "warning");
  CHECK(severity_of("contrast", with_drive("st7066u-16x2", 3.2, "temperature: 70C")) == "none");
  CHECK(severity_of("contrast", with_drive("st7066u-16x2", 3.199, "temperature: 70C")) ==
        "warning");
  // This sheet has figures for 25 C only, so nothing in the cold is certain.
  CHECK(severity_of("contrast", with_drive("MC20805A6W", 4.5, "temperature: -20C")) == "note");
  CHECK(severity_of("temperature", with_drive("MC20805A6W", 4.5, "temperature: -20C")) == "note");
  CHECK(setup("st7789v-240x320", {{"temperature", "-20C"}}).glass().rise == 16_ms);
}

TEST_CASE("the ST7032's contrast is judged whenever text is shown, but for a quick fade") {
  const auto contrast_in = [](const std::string& steps) {
    return severity_of("contrast", "display: st7032-16x2\nsteps: [" + steps + "]");
  };
  const std::string no_follower = "wait: 40ms, command: [0x38, 0x0c], text: Hi, wait: 50ms, ";
  CHECK(contrast_in(no_follower + "command: 0x08") == "warning");
  CHECK(contrast_in(no_follower + "reset: 1ms") == "warning");
  CHECK(contrast_in(no_follower + "power-cycle: 1s") == "warning");
  const std::string faint = "init, text: Hi, command: [0x39, 0x54], ";
  CHECK(contrast_in(faint + "wait: 1s, command: 0x56") == "warning");
  CHECK(contrast_in(faint + "wait: 999ms, command: 0x56") == "none");
  CHECK(contrast_in(faint + "wait: 100ms, command: 0x08") == "none");
  // Nothing is shown yet.
  CHECK(contrast_in("wait: 40ms, command: [0x38, 0x0c], wait: 2s, init, text: Hi") == "none");
}

TEST_CASE("the ST7032's drive voltage may reach 7 V, and 1/4 bias darkens the glass") {
  const auto at = [](const char* vdd) {
    return fmt::format(
        "display: st7032-16x2\nvdd: {}\nsteps: [wait: 40ms, command: [0x39, 0x7f, 0x57, 0x6f]]",
        vdd);
  };
  CHECK(severity_of("lcd-supply", at("3.5")) == "none");
  CHECK(severity_of("lcd-supply", at("3.501")) == "error");
  const auto drive_with = [](const char* bias) {
    return play(fmt::format("display: st7032-16x2\nsteps: [init, command: [0x39, {}]]", bias))
        .device->picture(Moment::Settled)
        .drive;
  };
  // A lit dot's RMS voltage goes as sqrt((b^2 + 15) / 16) / b for a bias of 1/b.
  CHECK(drive_with("0x1c") / drive_with("0x14") == Approx(0.348 / 0.3162).margin(0.005));
}

}  // namespace lcdsim::test
