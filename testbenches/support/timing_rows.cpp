#include "timing_rows.hpp"

#include <set>

namespace lcdsim::test {

void i2c_transfers(Host& host) {
  const std::uint8_t address = host.setup().family().name == "st7032" ? 0x3E : 0x3C;
  I2cMaster& bus = host.i2c();
  bus.start(address, false);
  bus.start(address, false);
  bus.stop();
  bus.start(address, false);
  bus.write(0x40);
  bus.write(0x55);
  bus.stop();
}

void paced_writes(Host& host) { host.command(0x80, {0x55, 0xAA}); }

void back_to_back_writes(Host& host) {
  host.set_pace({Pace::Kind::Gap});
  host.command(0x02, {0x55, 0xAA});
}

void back_to_back_reads(Host& host) { host.read(Register::Command, 2); }

void read_then_write(Host& host) {
  host.set_pace({Pace::Kind::Gap});
  host.read(Register::Command, 1);
  host.command(0x02);
}

void check_timing_rows(std::string_view display, const std::string& bus,
                       const std::vector<TimingRow>& rows) {
  std::vector<LimitCase> cases;
  std::set<std::string> tested, listed;
  for (const TimingRow& row : rows) {
    tested.insert(row.symbol);
    const auto drive = [&row](Host& host, Time length) {
      host.driver().wait(40_ms);
      if (host.setup().port().pins.has(Pin::A0)) host.select_chips(true, false);
      host.set_timing(row.symbol, length);
      row.traffic(host);
      host.driver().wait(10_us);
    };
    for (const auto& [vdd, limit] : {std::pair{"5", row.at_5v}, {"3", row.at_3v}}) {
      const Setup chosen = setup(display, {{"bus", bus}, {"vdd", vdd}});
      cases.push_back({fmt::format("{}.{}", chosen.family().name, row.symbol), chosen, limit, drive,
                       row.is_maximum});
    }
  }
  const Limits limits = make_device(cases.front().setup)->limits().front();
  for (const Limit& row : limits.table->rows) {
    if (row.is_rule()) listed.emplace(row.symbol);
  }
  CHECK(tested == listed);
  check_limits(cases);
}

void write_at(Host& host, Time at, Register target, std::uint32_t byte) {
  Driver& pins = host.driver();
  pins.wait_until(at - 2_us);
  pins.set((host.setup().port().pins & Pin::CS) | Pin::RW, Level::Low);
  pins.set(Pin::RS, target == Register::Data ? Level::High : Level::Low);
  pins.set(db0_7.pins(), Levels::driving(db0_7.pins(), db0_7.spread(byte)));
  pins.wait(1_us);
  pins.set(Pin::E, Level::High);
  pins.wait(1_us);
  pins.set(Pin::E, Level::Low);
  pins.wait(1_us);
}

std::function<void(Host&, Time)> write_after(Register target, std::uint32_t byte) {
  return [=](Host& host, Time gap) {
    write_at(host, 50_ms, target, byte);
    write_at(host, 50_ms + gap, Register::Data, 'A');
  };
}

bool is_ready_after(const Setup& setup, std::uint32_t instruction, Time gap) {
  Desk desk(Setup(setup).set("bus", "parallel"));
  write_after(Register::Command, instruction)(desk.host(), gap);
  const bool taken = cell(desk.device(), "DDRAM", 0) == 'A';
  CHECK(desk.problems() == (taken ? Names{} : Names{fmt::format("{}.busy", setup.family().name)}));
  return taken;
}

}  // namespace lcdsim::test
