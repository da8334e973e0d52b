// Runs the master that polls the busy flag against the slowest ST7066U, and checks the text.
`timescale 1ns / 1ns

module busy_flag;
  parameter POLLS = 1;

  reg clk = 0;
  wire rs, rw, e, done;
  wire [7:0] db;

  always #500 clk = !clk;
  busy_flag_master #(.POLLS(POLLS)) master (.*);
  lcdsim_st7066u #(.SETTINGS("osc=slow png=lcd.png")) lcd (.rs(rs), .rw(rw), .e(e), .db(db));

  initial begin
    wait (done);
    if (lcd.text(0) != "Polled!         ") $fatal(1, "the text is '%s'", lcd.text(0));
    $finish;
  end
endmodule
