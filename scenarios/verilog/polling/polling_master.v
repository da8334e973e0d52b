// Writes a greeting to an ST7066U, and polls its busy flag before each byte. Clocks are 20 ns.
`timescale 1ns / 1ps

module polling_master (
    input  wire       clk,
    output reg        rs = 0,
    output reg        rw = 1,
    output reg        e = 0,
    input  wire [7:0] db_in,
    output reg  [7:0] db_out = 0,
    output reg        db_oe = 0,
    output reg        done = 0
);
  localparam POWER_ON = 2_000_000;  // 40 ms
  localparam CYCLE = 200;  // 4 us, which also lets the address counter follow the flag
  localparam COUNT = 10;
  localparam [8*COUNT-1:0] SCRIPT = {8'h38, 8'h0c, 8'h01, "Polled!"};

  integer clocks = -POWER_ON;
  integer index = 0;
  reg busy = 1;

  always @(posedge clk)
    if (!done) begin
      clocks <= clocks == CYCLE ? 0 : clocks + 1;
      if (clocks == 0) begin
        rw <= busy;
        rs <= !busy && index >= 3;
        db_oe <= !busy;
        db_out <= SCRIPT[8*(COUNT-1-index)+:8];
      end
      e <= clocks >= 10 && clocks < 35;
      if (clocks == 34) busy <= !rw || db_in >= 8'h80;
      if (clocks == 40 && !rw) begin
        index <= index + 1;
        done  <= index == COUNT - 1;
      end
    end
endmodule
