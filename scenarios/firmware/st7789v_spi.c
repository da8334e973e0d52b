// An ST7789V on the hardware SPI, with CS on PB2, D/C on PB1, RESET on PB0 and TE on INT0 (PD2).
// After drawing colour bars it sleeps, and wakes on each TE pulse to move a marker without tearing.

#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <util/delay.h>

enum { RESET = _BV(PB0), DC = _BV(PB1), CS = _BV(PB2), MOSI = _BV(PB3), SCK = _BV(PB5) };

EMPTY_INTERRUPT(INT0_vect)

static void send(uint8_t byte) {
  SPDR = byte;
  loop_until_bit_is_set(SPSR, SPIF);
}

static void send_word(uint16_t word) {
  send(word >> 8);
  send(word & 0xFF);
}

static void command(uint8_t opcode) {
  PORTB &= ~DC;
  send(opcode);
  PORTB |= DC;
}

static void fill(uint16_t x, uint16_t y, uint16_t width, uint16_t height, uint16_t colour) {
  command(0x2A);
  send_word(x);
  send_word(x + width - 1);
  command(0x2B);
  send_word(y);
  send_word(y + height - 1);
  command(0x2C);
  for (uint16_t count = width * height; count > 0; --count) send_word(colour);
}

int main(void) {
  static const uint16_t bars[] = {0xFFFF, 0xFFE0, 0x07FF, 0x07E0, 0xF81F, 0xF800, 0x001F, 0x0000};

  PORTB = CS;
  DDRB = RESET | DC | CS | MOSI | SCK;
  SPCR = _BV(SPE) | _BV(MSTR);
  SPSR = _BV(SPI2X);  // mode 0 at 8 MHz
  _delay_us(20);
  PORTB = RESET;
  _delay_ms(120);
  command(0x11);  // sleep out
  _delay_ms(5);
  command(0x3A);  // 16 bits a pixel
  send(0x55);
  command(0x21);  // inversion, which IPS glass needs
  for (uint8_t bar = 0; bar < 8; ++bar) fill(0, 40 * bar, 240, 40, bars[bar]);
  command(0x29);  // display on
  command(0x35);  // TE on
  send(0x00);

  EICRA = _BV(ISC01) | _BV(ISC00);
  EIMSK = _BV(INT0);
  sei();
  for (uint16_t x = 0; x < 240; x += 8) {
    sleep_mode();
    fill(x, 296, 8, 8, 0xFFFF);
  }
  cli();
  sleep_mode();
  return 0;
}
