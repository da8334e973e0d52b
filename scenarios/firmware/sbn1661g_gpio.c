// Two SBN1661G chips with DB0..DB7 on port D, and A0, R/W, E1 and E2 on PB0..PB3.
// It plots a wave dot by dot, reading each byte back so that it needs no frame buffer.

#include <avr/io.h>
#include <util/delay.h>

enum { A0 = _BV(PB0), RW = _BV(PB1), E1 = _BV(PB2), E2 = _BV(PB3) };

static uint8_t strobe(uint8_t chips) {
  PORTB |= chips;
  _delay_us(0.5);
  const uint8_t byte = PIND;
  PORTB &= ~chips;
  _delay_us(0.5);
  return byte;
}

static void put(uint8_t chips, uint8_t a0, uint8_t byte) {
  PORTB = a0;
  PORTD = byte;
  DDRD = 0xFF;
  strobe(chips);
}

static uint8_t get(uint8_t chip) {
  DDRD = 0;
  PORTB = A0 | RW;
  strobe(chip);  // the first read only loads the latch
  return strobe(chip);
}

static void plot(uint8_t x, uint8_t y) {
  const uint8_t chip = x < 61 ? E1 : E2;
  put(chip, 0, 0xB8 | y / 8);
  put(chip, 0, x % 61);
  put(chip, 0, 0xE0);  // read-modify-write
  put(chip, A0, get(chip) | _BV(y % 8));
  put(chip, 0, 0xEE);
}

int main(void) {
  DDRB = A0 | RW | E1 | E2;
  for (uint8_t page = 0; page < 4; ++page) {
    put(E1 | E2, 0, 0xB8 | page);
    put(E1 | E2, 0, 0);
    for (uint8_t column = 0; column < 61; ++column) put(E1 | E2, A0, 0);
  }
  put(E1 | E2, 0, 0xAF);

  int16_t height = 0, slope = 900;  // a damped oscillator, in 256ths of a dot
  for (uint8_t x = 0; x < 122; ++x) {
    const uint8_t y = 16 - height / 256;
    for (int row = y < 16 ? y : 16; row <= (y < 16 ? 16 : y); ++row) plot(x, row);
    slope -= height / 20 + slope / 44;
    height += slope;
  }
  return 0;
}
