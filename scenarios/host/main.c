// Runs the driver, and checks what the glass shows. An argument names a PNG to save.

#include <lcdsim/lcdsim.h>
#include <stdio.h>

#include "st7789.h"

extern lcdsim_display* lcd;

int main(int argc, char** argv) {
  lcd = lcdsim_open("st7789v-240x320", "bus=spi4 strict");
  if (lcd == NULL) {
    fprintf(stderr, "%s\n", lcdsim_error());
    return 2;
  }
  lcdsim_spi_configure(lcd, 10000000, 3);

  st7789_init(NULL);
  st7789_fill(0, 0, 240, 320, 0x001F);
  st7789_fill(0, 0, 120, 160, 0xFFFF);

  const bool corner_is_white = lcdsim_dots(lcd, NULL, NULL)[0] == 255;
  fputs(lcdsim_report(lcd), stdout);
  if (argc > 1) lcdsim_save(lcd, "png", argv[1]);
  const bool passed = lcdsim_passed(lcd) && corner_is_white;
  lcdsim_close(lcd);
  return passed ? 0 : 1;
}
