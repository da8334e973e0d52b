// Starts an ST7066U on its 8-bit bus, and writes a greeting. Times are in clocks of 20 ns.
`timescale 1ns / 1ps

module lcd_master #(
    parameter E_HIGH = 7  // 140 ns
) (
    input  wire       clk,
    output reg        rs = 0,
    output reg        e = 0,
    output reg  [7:0] db = 0,
    output reg        done = 0
);
  localparam POWER_ON = 2_000_000;  // 40 ms
  localparam SLOT = 3_200;  // 64 us for each byte, which the slowest part needs
  localparam COUNT = 11;
  localparam [8*COUNT-1:0] SCRIPT = {8'h38, 8'h0c, "Hello RTL"};

  integer clocks = -POWER_ON;
  integer index = 0;

  always @(posedge clk)
    if (!done) begin
      clocks <= clocks + 1;
      if (clocks == 0) begin
        rs <= index >= 2;
        db <= SCRIPT[8*(COUNT-1-index)+:8];
      end
      e <= clocks >= 3 && clocks < 3 + E_HIGH;
      if (clocks == SLOT) begin
        clocks <= 0;
        index  <= index + 1;
        done   <= index == COUNT - 1;
      end
    end
endmodule
