// The examples in scenarios/hdl.

#include "simulators.hpp"

namespace lcdsim::test {
namespace {

std::string passing(const std::string& command) {
  const Finished ran = simulate(Shell(), command);
  CHECK(ran.status == 0);
  CHECK_HAS(ran.out, "PASS  0 errors, 0 warnings");
  return ran.out;
}

void check_verilog_examples(const std::string& simulator) {
  CHECK_HAS(passing(simulator + " $EXAMPLES/busy_flag{,_master}.v && test -s lcd.png"),
            "the driver polls the busy flag");
  CHECK_HAS(passing(simulator + " $EXAMPLES/acknowledge.v"), "3e shows 'Hi   ");
  // The datasheet's formula for FRCTRL2: 10 MHz / ((320 + 12 + 12) x (250 + 15 x 16)).
  CHECK_HAS(passing(simulator + " $EXAMPLES/tearing.v"),
            "a frame takes 16.86 ms\nthe last dot is fb0000");
}

}  // namespace

TEST_CASE("the Verilog examples pass in Icarus") {
  NEEDS_ICARUS;
  check_verilog_examples("icarus");
  const Finished ran =
      simulate(Shell(), "icarus -Pbusy_flag.POLLS=0 $EXAMPLES/busy_flag{,_master}.v");
  CHECK(ran.status == 1);
  CHECK_HAS(ran.out, "busy_flag.lcd: write while busy [st7066u.busy] at 40.017 ms");
}

TEST_CASE("the Verilog examples pass in Verilator") {
  NEEDS_VERILATOR;
  check_verilog_examples("verilate");
}

TEST_CASE("the VHDL examples pass in GHDL") {
  NEEDS_GHDL;
  CHECK_HAS(passing("vhdl $EXAMPLES/busy_flag.vhd && test -s lcd.png"),
            "the driver polls the busy flag");
  CHECK_HAS(passing("vhdl $EXAMPLES/acknowledge.vhd"), "62 shows 'Hi   ");
  const std::string tearing = passing("STD=--std=08 vhdl $EXAMPLES/tearing.vhd");
  CHECK_HAS(tearing, "a frame takes 16856 us");
  CHECK_HAS(tearing, "note: TE paused after 10 s");
  const Finished ran = simulate(Shell(), "vhdl $EXAMPLES/busy_flag.vhd -gPOLLS=false");
  CHECK(ran.status == 1);
  CHECK_HAS(ran.out, "(report error): busy_flag.lcd: write while busy [st7066u.busy] at 40.014 ms");
  CHECK_HAS(ran.out, "FAIL  1 error, 0 warnings in 40.08 ms");
}

TEST_CASE("the C++ harness runs its display without Verilator's timing") {
  SKIP_UNLESS(std::filesystem::exists(build_folder / "examples/hdl_harness"), "no Verilator");
  CHECK_HAS(passing("$BUILD/examples/hdl_harness"), "│Polled!  ");
  CHECK(Shell().run("LCDSIM_SETTINGS=io=1V $BUILD/examples/hdl_harness").status == 1);
}

TEST_CASE("the cocotb example asks its display") {
  NEEDS_ICARUS;
  SKIP_UNLESS(has_program("cocotb-config"), "no cocotb");
  const std::string out = passing(R"sh(
cmake --install $BUILD --prefix installed >/dev/null && cp -r $EXAMPLES examples
PKG_CONFIG_PATH=$(dirname $(find $PWD -name lcdsim.pc)) make -C examples
)sh");
  CHECK_HAS(out, "TESTS=1 PASS=1");
}

}  // namespace lcdsim::test
