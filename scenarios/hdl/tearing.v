// Waits for an ST7789V's TE, and fills the screen behind the scan on a 16-bit bus.
`timescale 1ns / 1ns

module tearing;
  reg wr = 1, dc = 0;
  reg [15:0] word = 0;
  wire [15:0] db = word;
  wire te;
  realtime rose_at;

  lcdsim_st7789v #(.SETTINGS("bus=8080-16"), .DB_WIDTH(16)) lcd (.dc(dc), .wr(wr), .db(db), .te(te));

  task automatic write(input is_data, input [15:0] value);
    dc   = is_data;
    word = value;
    #10 wr = 0;
    #35 wr = 1;
    #25;
  endtask

  initial begin
    #120ms write(0, 'h01);  // SWRESET
    #120ms write(0, 'h11);  // SLPOUT
    #120ms write(0, 'h21);  // INVON, for an IPS panel
    write(0, 'h3a);  // COLMOD
    write(1, 'h55);
    write(0, 'h35);  // TEON
    write(1, 'h00);

    @(posedge te) rose_at = $realtime;
    @(posedge te) $display("a frame takes %.2f ms", ($realtime - rose_at) / 1ms);
    write(0, 'h2c);  // RAMWR
    repeat (240 * 320) write(1, 'hf800);
    write(0, 'h29);  // DISPON
    #40ms $display("the last dot is %h", lcd.dot(239, 319));
    $finish;
  end
endmodule
