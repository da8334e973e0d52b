// lcdsim's displays as modules, for Icarus Verilog (-g2012) and Verilator. See docs/hdl.md.
//
//   lcdsim_st7066u #(.SETTINGS("osc=slow png=lcd.png")) lcd (.rs(rs), .rw(rw), .e(e), .db(db));
//
// DISPLAY is a name of `lcdsim list`, and SETTINGS are NAME=VALUE pairs as for lcdsim_open().
// Ports that the bus does not need may be left open.

`ifdef VERILATOR
// Its nets have two states, so an open input can only be given a level.
`define LCDSIM_LOW input tri0
`define LCDSIM_HIGH input tri1
`ifdef VERILATOR_TIMING
`define LCDSIM_TIME_UNIT timeunit 1ns; timeprecision 1ns;
`else
// A finer precision would change what the harness's timeInc() means.
`define LCDSIM_TIME_UNIT
`endif
// A cell is never taken for the top module.
`celldefine
/* verilator lint_off DECLFILENAME */
/* verilator lint_off TIMESCALEMOD */
/* verilator lint_off PINMISSING */
/* verilator lint_off BLKSEQ */
/* verilator lint_off SYNCASYNCNET */
/* verilator lint_off UNOPTFLAT */
/* verilator lint_off ZERODLY */
`else
`define LCDSIM_LOW input
`define LCDSIM_HIGH input
`define LCDSIM_TIME_UNIT timeunit 1ns; timeprecision 1ns;
// The model ties each input that shows this level from the start.
`unconnected_drive pull0
`endif

// What a bench can ask each display, as in lcd.text(0).
`define LCDSIM_QUESTIONS \
  function automatic string text(input integer row); return model.text(row); endfunction \
  function automatic [23:0] dot(input integer x, input integer y); return model.dot(x, y); endfunction \
  function automatic integer errors(); return model.errors(); endfunction \
  function automatic bit passed(); return model.passed(); endfunction

// An ST7066U or HD44780U, bare or behind a backpack: scl and sda, and cs for a latch.
module lcdsim_st7066u #(
    parameter DISPLAY  = "st7066u-16x2",
    parameter SETTINGS = ""
) (
    `LCDSIM_LOW rs, rw, e, cs,
    `LCDSIM_HIGH scl, vdd, bl,
    inout sda,
    inout [7:0] db,
    inout [3:0] db_high  // DB4 to DB7, in place of db
);
  `LCDSIM_TIME_UNIT
  lcdsim_model #("st7066u", DISPLAY, SETTINGS) model (
      .rs, .rw, .e, .cs, .vdd, .bl, .scl, .sda, .db, .db_high);
  `LCDSIM_QUESTIONS
endmodule

// An ST7032. I2C uses scl and sda; SPI adds cs and rs.
module lcdsim_st7032 #(
    parameter DISPLAY  = "st7032-16x2",
    parameter SETTINGS = ""
) (
    `LCDSIM_LOW rs, rw, e, cs,
    `LCDSIM_HIGH reset, scl, vdd, bl,
    inout sda,
    inout [7:0] db,
    inout [3:0] db_high
);
  `LCDSIM_TIME_UNIT
  lcdsim_model #("st7032", DISPLAY, SETTINGS) model (
      .rs, .rw, .e, .cs, .reset, .vdd, .bl, .scl, .sda, .db, .db_high);
  `LCDSIM_QUESTIONS
endmodule

// An RW1063. I2C uses scl and sda; SPI adds cs and rs.
module lcdsim_rw1063 #(
    parameter DISPLAY  = "rw1063-8x2",
    parameter SETTINGS = ""
) (
    `LCDSIM_LOW rs, rw, e, cs,
    `LCDSIM_HIGH scl, vdd, bl,
    inout sda,
    inout [7:0] db,
    inout [3:0] db_high
);
  `LCDSIM_TIME_UNIT
  lcdsim_model #("rw1063", DISPLAY, SETTINGS) model (
      .rs, .rw, .e, .cs, .vdd, .bl, .scl, .sda, .db, .db_high);
  `LCDSIM_QUESTIONS
endmodule

// Two SBN1661G or SED1520. The 68 bus uses rw, e1 and e2; the 8080 bus rd, wr, cs1 and cs2.
module lcdsim_sbn1661g #(
    parameter DISPLAY  = "sbn1661g-122x32",
    parameter SETTINGS = ""
) (
    `LCDSIM_LOW a0, rw, e1, e2, cs1, cs2, cl,
    `LCDSIM_HIGH rd, wr, reset, vdd, bl,
    inout fr,
    inout [7:0] db
);
  `LCDSIM_TIME_UNIT
  lcdsim_model #("sbn1661g", DISPLAY, SETTINGS) model (
      .a0, .rw, .e1, .e2, .cs1, .cs2, .cl, .rd, .wr, .reset, .vdd, .bl, .fr, .db);
  `LCDSIM_QUESTIONS
endmodule

// An ST7789V or ST7789V2. The setting bus= stands for the IM straps.
module lcdsim_st7789v #(
    parameter DISPLAY  = "st7789v-240x320",
    parameter SETTINGS = "",
    parameter DB_WIDTH = 18  // a narrower db has the lowest lines
) (
    `LCDSIM_LOW cs, dc, de, dotclk,
    `LCDSIM_HIGH wr, rd, reset, vsync, hsync, scl, vdd, bl,
    inout sda,
    inout [DB_WIDTH-1:0] db,
    output sdo, te
);
  `LCDSIM_TIME_UNIT
  lcdsim_model #("st7789v", DISPLAY, SETTINGS, DB_WIDTH) model (
      .cs, .dc, .de, .dotclk, .wr, .rd, .reset, .vsync, .hsync, .vdd, .bl, .scl, .sda, .db, .sdo, .te);
  `LCDSIM_QUESTIONS
endmodule

// What all five stand on. Its lines are numbered as in lines.hpp.
module lcdsim_model #(
    parameter FAMILY = "", DISPLAY = "", SETTINGS = "", DB_WIDTH = 8
) (
    inout [DB_WIDTH-1:0] db,
    inout [3:0] db_high,
    inout sda, fr,
    output sdo, te,
    input scl, rs, a0, dc, rw, e, e1, e2, wr, rd, cs, cs1, cs2, reset, cl, vsync, hsync, de, dotclk, vdd, bl
);
  `LCDSIM_TIME_UNIT
  localparam DB_HIGH = 18, SDA = 22, SCL = 23, FR = 24, SDO = 25, TE = 26;
  localparam NOTE = 0, WARNING = 1, ERROR = 2;
  initial if (DB_WIDTH > 18) $fatal(1, "%m: DB_WIDTH is at most 18");

`ifdef VERILATOR
  import "DPI-C" function int lcdsim_hdl_open(string scope, string family, string display, string settings);
  import "DPI-C" function longint lcdsim_hdl_step(
      int id, longint now, longint low, longint high, longint pulled_up, longint open);
  import "DPI-C" function longint lcdsim_hdl_low(int id);
  import "DPI-C" function longint lcdsim_hdl_high(int id);
  import "DPI-C" function longint lcdsim_hdl_pulled_up(int id);
  import "DPI-C" function int lcdsim_hdl_severity(int id);
  import "DPI-C" function string lcdsim_hdl_message(int id);
  import "DPI-C" function void lcdsim_hdl_note(int id, string text);
  import "DPI-C" function void lcdsim_hdl_finish(int id, longint now);
  import "DPI-C" function string lcdsim_hdl_text(int id, longint now, int row);
  import "DPI-C" function int lcdsim_hdl_dot(int id, longint now, int x, int y);
  import "DPI-C" function int lcdsim_hdl_errors(int id, longint now);
  import "DPI-C" function int lcdsim_hdl_passed(int id, longint now);

  localparam longint NEVER = 64'h7FFF_FFFF_FFFF_FFFF;

  int id = lcdsim_hdl_open($sformatf("%m"), FAMILY, DISPLAY, SETTINGS);
  longint low = 0, high = 0, forced = 0, due = NEVER;
  longint seen_high = 0, seen_pulled_up = 0;

  // Drivers are ORed. So the display makes a 1 by letting go of a line that is pulled up, and sees
  // a host that drives against it at either level. Where that leaves a port at 0, the 1 is `forced`.
  for (genvar n = 0; n < DB_WIDTH; n++) begin : line
    pullup (db[n]);
    assign db[n] = low[n] | forced[n] ? forced[n] : 1'bz;
  end
  for (genvar n = 0; n < 4; n++) begin : high_line
    pullup (db_high[n]);
    assign db_high[n] = low[DB_HIGH+n] | forced[DB_HIGH+n] ? forced[DB_HIGH+n] : 1'bz;
  end
  pullup (sda);
  assign sda = low[SDA] | forced[SDA] ? forced[SDA] : 1'bz;
  assign fr  = low[FR] | high[FR] ? high[FR] : 1'bz;
  assign sdo = low[SDO] | high[SDO] ? high[SDO] : 1'bz;
  assign te  = high[TE];

  localparam longint ABSENT = (1 << DB_HIGH) - (1 << DB_WIDTH);
  wire [63:0] ones = 64'({bl, vdd, dotclk, de, hsync, vsync, cl, reset, cs2, cs1, cs, rd, wr, e2, e1, e,
                          rw, dc, a0, rs, 2'b0, fr, scl, sda, db_high, 18'(db)});

  // In picoseconds. Not from $realtime, whose fraction version 5.006 drops.
`define LCDSIM_NOW $c( \
    "std::llround(VL_TIME_D() * vl_time_multiplier(12 + Verilated::threadContextp()->timeprecision()))")
  function automatic longint now(); return `LCDSIM_NOW; endfunction

  // Here $error would end the run.
  function automatic void tell();
    for (int severity = lcdsim_hdl_severity(id); severity >= 0; severity = lcdsim_hdl_severity(id)) begin
      string message = lcdsim_hdl_message(id);
      case (severity)
        NOTE: $display("[%0t] -Info: %s", $time, message);
        WARNING: $display("[%0t] %%Warning: %s", $time, message);
        ERROR: $display("[%0t] %%Error: %s", $time, message);
        default: $fatal(1, "%s", message);
      endcase
    end
  endfunction

  function automatic void force_ones(string port, longint lines, bit is_settled);
    bit may_lack_pull_up = is_settled && (high & lines) != 0 && ((ones | seen_pulled_up) & lines) == 0;
    if ((forced & lines) == 0 && !may_lack_pull_up) return;
    forced = forced & ~lines | high & lines;
    lcdsim_hdl_note(id, {port, " was 0 where the display answers 1. Either the host drives it low, which is contention, ",
                         "or it is a slice or a concatenation, which Verilator does not pull up; declare that net tri1"});
  endfunction

  function automatic void step();
    // A 1 shows no driver where the display may answer, or has a pull-up.
    longint weak_ones = ones & ~low & ((1 << SCL) - 1 | lcdsim_hdl_pulled_up(id));
    longint low_before = low, high_before = high;
    bit is_settled;
    due = lcdsim_hdl_step(id, now(), ~ones, ones & ~weak_ones, weak_ones, ABSENT);
    low = lcdsim_hdl_low(id);
    high = lcdsim_hdl_high(id);
    is_settled = low == low_before && high == high_before;
    force_ones("db", (1 << DB_WIDTH) - 1, is_settled);
    force_ones("db_high", 15 << DB_HIGH, is_settled);
    force_ones("sda", 1 << SDA, is_settled);
    seen_high |= ones;
    if (is_settled) seen_pulled_up |= high & ones & ~forced;
    tell();
  endfunction

`systemc_imp_header
  extern "C" void lcdsim_hdl_finish_all(int64_t now);
`verilog
  // $fatal and $stop abort, and skip final blocks.
  initial $c("Verilated::addExitCb([](void*) { lcdsim_hdl_finish_all(0); }, nullptr);");
  final begin
    if (now() == 0) lcdsim_hdl_note(id, "the time never left 0; a C++ harness has to call timeInc()");
    else if ((lcdsim_hdl_pulled_up(id) & ~seen_high & (3 << SDA)) != 0)
      lcdsim_hdl_note(id, "SCL or SDA was never high; under Verilator, declare both nets tri1");
    lcdsim_hdl_finish(id, now());
  end

`ifdef VERILATOR_TIMING
  // Version 5.006 would count an inlined module's delays in its parent's unit.
  /* verilator no_inline_module */
  localparam real PS_IN_A_UNIT = 1e12 / 1s;
  initial if (PS_IN_A_UNIT > 1001) $fatal(1, "%m: --timescale-override must leave a unit of 1 ns or less");
  event woken;
  longint armed_for, delay;
  always @(ones, low, high, woken) begin
    step();
    if (due != armed_for && due != NEVER) begin
      // Whole units, as version 5.006 cuts a real delay to 32 bits.
      delay = longint'($ceil((due - now()) / PS_IN_A_UNIT));
      fork #(delay) ->woken; join_none
    end
    armed_for = due;
  end
`else
  // Each eval() looks at this trigger before it clocks the design.
  always @(ones, low, high, posedge `LCDSIM_NOW >= due) step();
`endif

  function automatic string text(input integer row);
    text = lcdsim_hdl_text(id, now(), row);
    tell();
  endfunction
  function automatic [23:0] dot(input integer x, input integer y);
    dot = 24'(lcdsim_hdl_dot(id, now(), x, y));
    tell();
  endfunction
  function automatic integer errors(); return lcdsim_hdl_errors(id, now()); endfunction
  function automatic bit passed(); return lcdsim_hdl_passed(id, now()) != 0; endfunction

`else
  integer id = open(FAMILY, DISPLAY, SETTINGS);
  // The VPI module watches the ports, and writes these.
  reg [TE:0] driven = {TE + 1{1'bz}}, pulled = {TE + 1{1'bz}};
  reg has_news = 0;

  assign {te, sdo, fr} = driven[TE:FR];
  assign sda = driven[SDA];
  assign db_high = driven[DB_HIGH+:4];
  assign db = driven[DB_WIDTH-1:0];
  assign (weak1, weak0) sda = pulled[SDA];
  assign (weak1, weak0) db_high = pulled[DB_HIGH+:4];
  assign (weak1, weak0) db = pulled[DB_WIDTH-1:0];
  // Through a switch, so that scl stays an input, which a reg may drive.
  wire scl_pull;
  assign (weak1, weak0) scl_pull = pulled[SCL];
  tran (scl, scl_pull);

  // Through variables, from which VPI drops the zeros that pad a text.
  function integer open(input [63:0] family, input [$bits(DISPLAY)+7:0] display,
                        input [$bits(SETTINGS)+7:0] settings);
    integer opened;
    $lcdsim_open(opened, family, display, settings);
    return opened;
  endfunction

  // Returns 0, as Icarus 11 cannot call a void function from another function.
  function bit tell();
    integer severity;
    string message;
    $lcdsim_severity(severity, id);
    while (severity >= 0) begin
      $lcdsim_message(message, id);
      case (severity)
        NOTE: $info("%s", message);
        WARNING: $warning("%s", message);
        ERROR: $error("%s", message);
        default: $fatal(1, "%s", message);
      endcase
      $lcdsim_severity(severity, id);
    end
    return 0;
  endfunction

  initial begin
    $lcdsim_watch(id);
    forever wait (has_news) has_news = tell();
  end

  function string text(input integer row);
    string answer;
    $lcdsim_text(answer, id, row);
    has_news = tell();
    return answer;
  endfunction
  function [23:0] dot(input integer x, input integer y);
    integer answer;
    $lcdsim_dot(answer, id, x, y);
    has_news = tell();
    return answer;
  endfunction
  function integer errors();
    integer answer;
    $lcdsim_errors(answer, id);
    return answer;
  endfunction
  function bit passed();
    integer answer;
    $lcdsim_passed(answer, id);
    return answer;
  endfunction

  // A module that nothing names would run as a top module.
  if (0) begin : never
    lcdsim_st7066u st7066u ();
    lcdsim_st7032 st7032 ();
    lcdsim_rw1063 rw1063 ();
    lcdsim_sbn1661g sbn1661g ();
    lcdsim_st7789v st7789v ();
  end
`endif
endmodule

`undef LCDSIM_LOW
`undef LCDSIM_HIGH
`undef LCDSIM_TIME_UNIT
`undef LCDSIM_QUESTIONS
`ifdef VERILATOR
`endcelldefine
// An open port can be waived only by its name, and not by its module.
`define LCDSIM_OPEN(port) lint_off -rule PINMISSING -file "*" -match `"*missing pin: 'port'*`"
`verilator_config
`LCDSIM_OPEN(db) `LCDSIM_OPEN(db_high) `LCDSIM_OPEN(sda) `LCDSIM_OPEN(scl) `LCDSIM_OPEN(fr) `LCDSIM_OPEN(sdo)
`LCDSIM_OPEN(te) `LCDSIM_OPEN(rs) `LCDSIM_OPEN(dc) `LCDSIM_OPEN(rw) `LCDSIM_OPEN(e) `LCDSIM_OPEN(e1)
`LCDSIM_OPEN(e2) `LCDSIM_OPEN(wr) `LCDSIM_OPEN(rd) `LCDSIM_OPEN(cs) `LCDSIM_OPEN(cs1) `LCDSIM_OPEN(cs2)
`LCDSIM_OPEN(reset) `LCDSIM_OPEN(cl) `LCDSIM_OPEN(vsync) `LCDSIM_OPEN(hsync) `LCDSIM_OPEN(de)
`LCDSIM_OPEN(dotclk) `LCDSIM_OPEN(vdd) `LCDSIM_OPEN(bl)
`verilog
`undef LCDSIM_OPEN
`undef LCDSIM_NOW
`else
`nounconnected_drive
`endif
