// Writes a greeting to an ST7066U, and polls its busy flag before each byte. Clocks are 1 us.
`timescale 1ns / 1ns

module busy_flag_master #(
    parameter POLLS = 1
) (
    input  wire       clk,
    output reg        rs = 0,
    output reg        rw = 1,
    output reg        e = 0,
    inout  wire [7:0] db,
    output reg        done = 0
);
  localparam POWER_ON = 40_000, COUNT = 10;
  localparam [8*COUNT-1:0] SCRIPT = {8'h38, 8'h0c, 8'h01, "Polled!"};

  integer clocks = -POWER_ON, index = 0;
  reg busy = 1;

  assign db = rw ? 8'bz : SCRIPT[8*(COUNT-1-index)+:8];

  always @(posedge clk)
    if (!done) begin
      clocks <= clocks == 4 ? 0 : clocks + 1;
      if (clocks == 0) begin
        rw <= busy;
        rs <= !busy && index >= 3;
      end
      e <= clocks == 1;
      if (e) busy <= !rw || (db[7] && POLLS != 0);
      if (clocks == 3 && !rw) begin
        rw <= 1;
        index <= index + 1;
        done <= index == COUNT - 1;
      end
    end
endmodule
