// An ST7066U or HD44780 on four data lines, wired as on Arduino's keypad shield:
// RS on PB0, E on PB1, DB4..DB7 on PD4..PD7, and R/W tied low.

#include <avr/io.h>
#include <util/delay.h>

enum { RS = _BV(PB0), E = _BV(PB1) };

static void pulse(uint8_t nibble) {
  PORTD = (PORTD & 0x0F) | nibble << 4;
  PORTB |= E;
  _delay_us(1);
  PORTB &= ~E;
  _delay_us(1);
}

static void send(uint8_t rs, uint8_t byte) {
  PORTB = (PORTB & ~RS) | rs;
  pulse(byte >> 4);
  pulse(byte & 0x0F);
  _delay_us(62);  // 43 us at 270 kHz, and a part may run at 190 kHz
}

static void print(const char* text) {
  while (*text != '\0') send(RS, *text++);
}

static void clear(void) {
  send(0, 0x01);
#ifdef HASTY
  _delay_us(1250);  // seemed enough on the one module that it was tried with
#else
  _delay_us(2200);
#endif
}

int main(void) {
  DDRB = RS | E;
  DDRD = 0xF0;
  _delay_ms(40);
  for (uint8_t count = 0; count < 3; ++count) {
    pulse(0x3);
    _delay_ms(5);
  }
  pulse(0x2);
  _delay_us(62);
  send(0, 0x28);  // four bits, two lines
  send(0, 0x0C);  // display on
  clear();
  print("Boiler 61.5\337C");
  send(0, 0xC0);
  print("pump running");
  return 0;
}
