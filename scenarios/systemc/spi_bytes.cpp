// A driver on a byte-level SPI controller: it fills a TFT, and reads a register back.

#include <iostream>

#include <lcdsim/systemc.hpp>

using namespace lcdsim;

int sc_main(int /*argc*/, char* /*argv*/[]) {
  St7789v lcd("lcd");
  SpiTarget spi("spi", lcd, 6_MHz, SpiMode::Mode0);

  // Returns the answer to the last byte.
  const auto command = [&](std::uint8_t opcode, const std::vector<std::uint8_t>& data = {}) {
    spi.set_pin(Pin::CS, false);
    spi.set_pin(Pin::DC, false);
    std::uint8_t answer = spi.exchange(opcode);
    spi.set_pin(Pin::DC, true);
    for (const std::uint8_t byte : data) answer = spi.exchange(byte);
    spi.set_pin(Pin::CS, true);
    return answer;
  };

  int colmod = 0;
  sc_core::sc_spawn([&] {
    sc_core::wait(120, sc_core::SC_MS);
    command(0x11);  // SLPOUT
    sc_core::wait(120, sc_core::SC_MS);
    command(0x3A, {0x55});                                                       // COLMOD
    command(0x21);                                                               // INVON
    command(0x2C, std::vector<std::uint8_t>(std::size_t{2} * 240 * 320, 0xE7));  // RAMWR
    command(0x29);                                                               // DISPON
    colmod = command(0x0C, {0});                                                 // RDDCOLMOD
  });
  sc_core::sc_start();

  std::cout << "COLMOD is " << std::hex << colmod << "h\n";
  return lcd.verdict().passed() ? 0 : 1;
}
