// The master and its display, for a bench that is not Verilog: harness.cpp or test_board.py.
`timescale 1ns / 1ns

module board (
    input  wire clk,
    output wire done
);
  wire rs, rw, e;
  wire [7:0] db;

  busy_flag_master master (.clk(clk), .rs(rs), .rw(rw), .e(e), .db(db), .done(done));
  lcdsim_st7066u lcd (.rs(rs), .rw(rw), .e(e), .db(db));
endmodule
