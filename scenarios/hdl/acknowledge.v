// Scans an I2C bus until an ST7032 acknowledges, and greets it.
`timescale 1ns / 1ns

module acknowledge;
  localparam QUARTER = 2500;  // of a bit at 100 kHz
  localparam [8*6-1:0] START_UP = 48'h39_14_74_54_6f_0c;

  reg scl_is_free = 1, sda_is_free = 1, is_acknowledged = 0;
  reg [6:0] address = 7'h37;
  tri1 scl, sda;

  assign scl = scl_is_free ? 1'bz : 1'b0;
  assign sda = sda_is_free ? 1'bz : 1'b0;
  lcdsim_st7032 lcd (.scl(scl), .sda(sda));

  task automatic start;
    #(2 * QUARTER) sda_is_free = 0;
    #(2 * QUARTER) scl_is_free = 0;
  endtask

  task automatic stop;
    #QUARTER sda_is_free = 0;
    #QUARTER scl_is_free = 1;
    #(2 * QUARTER) sda_is_free = 1;
  endtask

  task automatic send(input [7:0] value);
    reg [8:0] bits;
    bits = {value, 1'b1};
    for (int n = 8; n >= 0; n--) begin
      #QUARTER sda_is_free = bits[n];
      #QUARTER scl_is_free = 1;
      #QUARTER is_acknowledged = sda == 0;
      #QUARTER scl_is_free = 0;
    end
  endtask

  task automatic write(input is_data, input [7:0] value);
    start();
    send({address, 1'b0});
    send({1'b0, is_data, 6'b0});
    send(value);
    stop();
  endtask

  initial begin
    #40ms;
    while (!is_acknowledged) begin
      if (&address) $fatal(1, "nothing acknowledges");
      address++;
      start();
      send({address, 1'b0});
      stop();
    end
    for (int n = 5; n >= 0; n--) begin
      write(0, START_UP[8*n+:8]);
      if (n == 1) #200ms;  // for the follower
    end
    write(1, "H");
    write(1, "i");
    $display("%h shows '%s'", address, lcd.text(0));
    $finish;
  end
endmodule
