#include "busy_times.hpp"

namespace lcdsim::test {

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
  Fixture fixture(Setup(setup).set("bus", "parallel"));
  write_after(Register::Command, instruction)(fixture.host(), gap);
  const bool taken = cell(fixture.device(), "DDRAM", 0) == 'A';
  CHECK(fixture.problems() ==
        (taken ? Names{} : Names{fmt::format("{}.busy", setup.family().name)}));
  return taken;
}

}  // namespace lcdsim::test
