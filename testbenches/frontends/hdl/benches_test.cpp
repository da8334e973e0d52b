// What the modules do at their ports, and what they say to a bench that is wrong.

#include <fmt/core.h>

#include "simulators.hpp"

namespace lcdsim::test {
namespace {

/// The pins of a parallel bus, and tasks for it whose times are whole microseconds.
const std::string parallel_host = R"v(
  reg rs = 0, rw = 0, e = 0, drives = 0;
  reg [7:0] data = 0, answer;
  task automatic write(input is_data, input [7:0] value);
    {rs, rw, drives, data} = {is_data, 2'b01, value};
    #1us e = 1;
    #1us e = 0;
    #100us;
  endtask
  task automatic read;
    {rs, rw} = 2'b01;
    #1us e = 1;
    #1us answer = db;
    e = 0;
    #100us;
  endtask
  task automatic greet;
    write(0, 8'h38); write(0, 8'h0c); write(1, "A");
    drives = 0;
  endtask
)v";

const std::string one_display = R"v(
  wire [7:0] db = drives ? data : 8'bz;
  lcdsim_st7066u #(.SETTINGS("powered-for=1s")) lcd (.rs, .rw, .e, .db);
)v";

Finished bench(const std::string& simulator, const std::string& items,
               const std::string& timescale = "1ns / 1ns") {
  const Shell shell;
  shell.write("bench.v",
              fmt::format("`timescale {}\n`default_nettype none\nmodule bench;{}{}\nendmodule\n",
                          timescale, parallel_host, items));
  return simulate(shell, simulator + " bench.v");
}

/// The ST7066U's sheet has tDDR at most 100 ns, and tH at least 10 ns. After one character, the
/// status is 01h.
const std::string timed_read = one_display + R"v(
  initial begin
    greet();
    {rs, rw} = 2'b01;
    #1us e = 1;
    #99ns $write("%h ", db);
    #2ns $write("%h ", db);
    #1us e = 0;
    #9ns $write("%h ", db);
    #2ns $display("%h", db);
    $finish;
  end
)v";

Finished vhdl_bench(const std::string& statements, const std::string& more = {}) {
  const Shell shell;
  shell.write("bench.vhd", fmt::format(R"v(
library ieee; use ieee.std_logic_1164.all; use std.textio.all; use work.lcdsim.all;
entity bench is end;
architecture a of bench is
  signal rs, rw, e : std_logic := '0';
  signal db : std_logic_vector(7 downto 0) := (others => 'Z');
begin
  lcd : entity work.lcdsim_st7066u generic map (SETTINGS => "powered-for=1s") port map (rs, rw, e, db => db);
  {}
  process
    procedure strobe is begin wait for 1 us; e <= '1'; wait for 1 us; e <= '0'; wait for 100 us; end;
  begin
    {}
    wait;
  end process;
end;
)v",
                                       more, statements));
  return simulate(shell, "STD=--std=08 vhdl bench.vhd");
}

}  // namespace

TEST_CASE("Icarus: read data comes at the access time, and goes after the hold time") {
  NEEDS_ICARUS;
  for (const char* timescale : {"1ns / 1ns", "1ns / 1ps", "1us / 1fs", "10ps / 10ps"}) {
    const Finished ran = bench("icarus", timed_read, timescale);
    CHECK(ran.status == 0);
    CHECK_HAS(ran.out, "ff 01 01 ff\n");
  }
}

TEST_CASE("Icarus: a bench with a coarse precision reads the display in time") {
  NEEDS_ICARUS;
  const Finished ran = bench(
      "icarus", one_display + "initial begin greet(); read(); $display(\"read %h\", answer); end",
      "1us / 1us");
  CHECK(ran.status == 0);
  CHECK_HAS(ran.out, "read 01");
}

TEST_CASE("Icarus: a host that drives through a read makes X, and the exit status 1") {
  NEEDS_ICARUS;
  const Finished ran = bench("icarus", one_display + R"v(
  initial begin
    greet();
    $display("before: %0d %0d", lcd.errors(), lcd.passed());
    drives = 1;
    read();
    $display("after: %b %0d %0d", answer, lcd.errors(), lcd.passed());
  end)v");
  CHECK(ran.status == 1);
  CHECK_HAS(ran.out, "before: 0 1\nERROR: ");
  CHECK_HAS(ran.out, " bench.lcd: bus contention [st7066u.contention] at 0.307 ms");
  CHECK_HAS(ran.out, "after: 0x000001 1 0");
}

TEST_CASE("Icarus: an open input is tied, and a bound one that floats is not") {
  NEEDS_ICARUS;
  const Finished ran = bench("icarus", R"v(
  wire [7:0] db = data, other = data;
  wire floating;
  lcdsim_st7066u #(.SETTINGS("powered-for=1s json=r.json")) open (.rs, .e, .db);
  lcdsim_st7066u #(.SETTINGS("powered-for=1s json=r.json")) bound (.rs, .rw(floating), .e, .db(other));
  initial begin greet(); $display("%0d %0d [%s] %h %h", open.passed(), bound.passed(), open.text(0), open.dot(0, 0), open.dot(1, 0)); end)v");
  CHECK(ran.status == 1);
  CHECK_HAS(ran.out, "1 0 [A               ] ffffff 000000");
  CHECK_HAS(ran.out, "R/W is not driven, so its pull-up makes every strobe a read");
  CHECK_HAS(ran.out, "r-2.json");
}

TEST_CASE("Icarus: settings count, however they are padded") {
  NEEDS_ICARUS;
  const Finished ran = bench("icarus", R"v(
  localparam [8*40-1:0] WIDE = "powered-for=1s osc=slow";
  wire [7:0] db = data;
  lcdsim_st7066u #(1 ? "hd44780-8x2" : "hd44780-20x4", WIDE) lcd (.rs, .e, .db);
  initial greet();)v");
  CHECK_HAS(ran.out, "of hd44780-8x2 (parallel, 5 V, oscillator at 190 kHz)");
}

TEST_CASE("Icarus: a bench that is wrong is told why") {
  NEEDS_ICARUS;
  struct Case {
    std::string items, message;
    int status = 1;
  };
  const std::string greeted = "wire [7:0] db = data; initial greet();";
  for (const auto& [items, message, status] : std::vector<Case>{
           {greeted + R"(lcdsim_st7066u #(.SETTINGS("oscc=slow")) lcd ();)",
            "bench.lcd: unknown option 'oscc'"},
           {greeted + R"(lcdsim_st7066u #("st7032-16x2") lcd ();)",
            "bench.lcd: st7032-16x2 is not a display of the st7066u family"},
           {greeted + R"(lcdsim_st7066u #(.SETTINGS("for=1s")) lcd ();)",
            "the simulator ends the run"},
           {greeted + "lcdsim_st7789v #(.DB_WIDTH(19)) lcd ();", "DB_WIDTH is at most 18"},
           {greeted + "lcdsim_st7032 lcd (.rs, .e, .db);",
            "moves, but is no pin of the display's bus"},
           {greeted + R"(lcdsim_st7066u #(.SETTINGS("powered-for=1s")) lcd (.e, .db);)",
            "warning: the parallel bus needs RS bound", 0},
           {one_display + "initial $display(\"at 0: %0d\", lcd.errors());", "at 0: 1"},
           {one_display + "initial begin greet(); $display(lcd.dot(80, 0)); end",
            "bench.lcd: there is no dot 80,0; the display has 80x16"},
           {one_display + "initial begin greet(); $display(lcd.text(2)); end",
            "bench.lcd: there is no row 2"},
           {one_display + "initial repeat (4) #1s e = !e;",
            "a bench without `timescale counts in seconds", 0},
           {one_display + "initial #1000000s e = 1;",
            "past the longest run, 10 days; a bench without"}}) {
    const Finished ran = bench("icarus", items);
    INFO(items);
    CHECK(ran.status == status);
    CHECK_HAS(ran.out, message);
    CHECK((ran.out.find("PASS") == std::string::npos) == (status != 0));
  }
}

TEST_CASE("Icarus: the live viewer follows one display of a bench") {
  NEEDS_ICARUS;
  SKIP_UNLESS(LCDSIM_VIEWER && has_program("xvfb-run") && has_program("xdotool"),
              "no viewer, Xvfb or xdotool");
  const Shell shell;
  shell.write("bench.v", "`timescale 1ns / 1ns\nmodule bench;" + parallel_host + one_display + R"v(
  lcdsim_st7066u #(.SETTINGS("powered-for=1s")) other (.rs, .rw, .e, .db);
  initial begin greet(); #200ms $display("it got here"); $fflush; end
endmodule)v");
  shell.write("run", simulators + R"sh(
LCDSIM_SETTINGS=live icarus bench.v >out 2>&1 &
until grep -q "it got here" out; do kill -0 $! || exit 9; sleep 0.1; done
while kill -0 $! 2>/dev/null; do xdotool search --name lcdsim windowfocus key q; sleep 0.2; done
wait $!
)sh");
  CHECK(shell.run("timeout 100 xvfb-run -a bash run").status == 0);
  CHECK_HAS(shell.read("out"), "│A   ");
  CHECK_HAS(shell.read("out"), "note: the viewer shows one display, which is bench.");
}

TEST_CASE("Verilator: read data comes at the access time, whatever the precision") {
  NEEDS_VERILATOR;
  const Finished ran = bench("verilate", timed_read, "1us / 1ps");
  CHECK(ran.status == 0);
  CHECK_HAS(ran.out, "ff 01 01 ff\n");
}

TEST_CASE("Verilator: contention at either level, slices, four bits and a fatal end") {
  NEEDS_VERILATOR;
  const Finished ran = bench("verilate", R"v(
  reg clashes = 0;
  wire [7:0] db = drives ? data : 8'bz;
  wire [7:0] high = drives ? data : clashes ? 8'h81 : 8'bz, low = drives ? data : clashes ? 8'h00 : 8'bz;
  wire [3:0] nibble = drives ? data[7:4] : 4'bz;
  wire [9:0] gpio = drives ? {data, 2'b0} : 10'bz;
  lcdsim_st7066u #(.SETTINGS("powered-for=1s")) lcd (.rs, .rw, .e, .db), ones (.rs, .rw, .e, .db(high)),
      zeros (.rs, .rw, .e, .db(low)), sliced (.rs, .rw, .e, .db(gpio[9:2])), four (.rs, .rw, .e, .db_high(nibble));
  initial begin
    greet();
    read();
    clashes = 1;
    #1us e = 1;
    #1us $display("read %h %h, errors %0d %0d %0d %0d", db, gpio[9:2], lcd.errors(), ones.errors(), zeros.errors(), sliced.errors());
    e = 0;
    #1us clashes = 0;
    write(0, 8'h20); write(0, 8'h00); write(0, 8'hc0); write(1, 8'h40); write(1, 8'h20);
    $fatal(1, "[%s]", four.text(0));
  end)v",
                             "1us / 1us");
  CHECK(ran.status != 0);
  CHECK_HAS(ran.out, "read 01 01, errors 0 1 1 0");
  CHECK_HAS(ran.out, "bench.zeros: bus contention [st7066u.contention]");
  CHECK_HAS(ran.out, "bench.sliced: db was 0 where the display answers 1");
  CHECK_HAS(ran.out, "OB  ");
  CHECK_HAS(ran.out, "bench.four:\n┌");
}

TEST_CASE("GHDL: read data comes at the access time, and a host that drives against it makes X") {
  NEEDS_GHDL;
  const Finished ran = vhdl_bench(R"v(
    db <= x"85"; strobe;
    db <= (others => 'Z'); rw <= '1'; wait for 1 us; e <= '1';
    wait for 99 ns; write(output, to_string(db) & " ");
    wait for 2 ns; write(output, to_string(db) & " ");
    wait for 1 us; e <= '0';
    wait for 9 ns; write(output, to_string(db) & " ");
    wait for 2 ns; write(output, to_string(db) & " " & to_string(lcdsim_passed("LCD")) & " ");
    db <= x"04"; wait for 1 us; e <= '1';
    wait for 1 us; write(output, to_string(db) & " " & to_string(lcdsim_errors("bench.lcd")));)v");
  CHECK(ran.status == 1);
  CHECK_HAS(ran.out, "HHHHHHHH 00000101 00000101 HHHHHHHH true ");
  CHECK_HAS(ran.out, "0000010X 1");
}

TEST_CASE("GHDL: an input that has been driven is not taken for an open one") {
  NEEDS_GHDL;
  CHECK_HAS(vhdl_bench("db <= x\"0c\"; wait for 1 us; rw <= '-'; strobe;").out,
            "RW had no defined level when sampled");
}

TEST_CASE("GHDL: a question needs the label of one display") {
  NEEDS_GHDL;
  const std::string second = "inner : block begin lcd : entity work.lcdsim_rw1063; end block;";
  const auto ask = [&](const std::string& label) {
    const Finished ran =
        vhdl_bench("report \"[\" & lcdsim_text(\"" + label + "\", 0) & \"]\";", second);
    CHECK(ran.status == 1);
    return ran.out;
  };
  CHECK_HAS(ask("cd"), "no display is labelled cd");
  CHECK_HAS(ask("lcd"), "several displays are labelled lcd");
  CHECK_HAS(ask("inner.lcd"), "[        ]");
}

}  // namespace lcdsim::test
