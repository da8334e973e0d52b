// Counts seconds on an HD44780 with four data lines.

#include "pico/stdlib.h"

enum { RS = 10, E = 11, DB4 = 12 };

static void nibble(bool rs, unsigned value) {
  gpio_put_masked(1U << RS | 15U << DB4, (unsigned)rs << RS | value << DB4);
  busy_wait_at_least_cycles(10);
  gpio_put(E, 1);
  sleep_us(2);
  gpio_put(E, 0);
  sleep_us(60);
}

static void byte(bool rs, unsigned value) {
  nibble(rs, value >> 4);
  nibble(rs, value & 15);
}

int main(void) {
  gpio_init_mask(63U << RS);
  gpio_set_dir_out_masked(63U << RS);
  sleep_ms(50);
  for (int step = 0; step < 4; ++step) {
    nibble(false, step < 3 ? 3 : 2);
    sleep_ms(5);
  }
  byte(false, 0x28);
  byte(false, 0x0C);
  for (unsigned seconds = 0;; ++seconds) {
    byte(false, 0x80);
    for (const char* letter = "Pico "; *letter != 0; ++letter) byte(true, *letter);
    byte(true, '0' + seconds % 10);
    sleep_ms(1000);
  }
}
