// Dumps the master's pins for `lcdsim replay`:
//   iverilog -o bench icarus_bench.v lcd_master.v && vvp bench
//   lcdsim replay lcd.vcd --display st7066u-16x2 --powered-for 0ms
`timescale 1ns / 1ps

module bench;
  parameter E_HIGH = 7;

  reg clk = 0;
  wire rs, e, done;
  wire [7:0] value;
  reg driving;  // x at first, as before a reset
  wire [7:0] db = driving ? value : 8'bz;

  lcd_master #(.E_HIGH(E_HIGH)) master (.clk(clk), .rs(rs), .e(e), .db(value), .done(done));

  always #10 clk = !clk;

  initial begin
    $dumpfile("lcd.vcd");
    $dumpvars(0, rs, e, db, master.db, master.index);
    #1000 driving = 0;
    #1000 driving = 1;
    wait (done) $finish;
  end
endmodule
