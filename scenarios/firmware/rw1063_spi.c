// An RW1063 on the hardware SPI, with CS on PB2 and RS on PB1.

#include <avr/io.h>
#include <util/delay.h>

enum { CS = _BV(PB2), RS = _BV(PB1), MOSI = _BV(PB3), SCK = _BV(PB5) };

static void send(uint8_t rs, uint8_t byte) {
  PORTB = rs;
  SPDR = byte;
  loop_until_bit_is_set(SPSR, SPIF);
  PORTB |= CS;
#ifndef HASTY
  _delay_us(70);  // the byte is out in 8 us, long before the controller is done with it
#endif
}

static void print(const char* text) {
  while (*text != '\0') send(RS, *text++);
}

int main(void) {
  PORTB = CS;
  DDRB = CS | RS | MOSI | SCK;
  SPCR = _BV(SPE) | _BV(MSTR) | _BV(CPOL) | _BV(CPHA) | _BV(SPR0);  // mode 3 at 1 MHz
  _delay_ms(40);
  send(0, 0x38);
  send(0, 0x0C);
  print("Vol  -12");
  send(0, 0xC0);
  print("\377\377\377\377\377");
  return 0;
}
