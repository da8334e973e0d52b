/* Wires displays to the pins of a ready port; included as <lcdsim/board.h>. Link one of
 * lcdsim::pico, lcdsim::esp_idf and lcdsim::stm32_hal. A process has one such board at a time. */

#ifndef LCDSIM_BOARD_H
#define LCDSIM_BOARD_H

#include <lcdsim/lcdsim.h>

#ifdef __cplusplus
extern "C" {
#endif

/* As lcdsim_open(), with the platform's boot time and call cost; a later display is opened beside
 * the first. `pins` are pairs such as "CS=17 DC=16" or "RS=PB0 E=PB1". "RW=low" and "CS2=high" are
 * ties. So is a pin that is left out, and SCL and SDA need only be named if the driver moves them
 * itself. "SPI=2" or "I2C=1" says which port has the display; otherwise each has. Bad arguments end
 * the program, with status 2. */
lcdsim_display* lcdsim_board_open(const char* name, const char* settings, const char* pins);
/* Closes all its displays, and resets the microcontroller. */
void lcdsim_board_close(void);

#ifdef __cplusplus
}
#endif

/* For a program with a main() or app_main() of its own. Put it in any file, outside a function. The
 * program then ends with the report, after 2 s of virtual time unless `settings` has for=. */
#define LCDSIM_BOARD(name, settings, pins) LCDSIM_BOARD_AT(__LINE__, name, settings, pins)
#define LCDSIM_BOARD_AT(line, ...) LCDSIM_BOARD_NAMED(line, __VA_ARGS__)
#define LCDSIM_BOARD_NAMED(line, name, settings, pins)                      \
  __attribute__((constructor(101))) static void lcdsim_board_##line(void) { \
    lcdsim_board_open(name, "report for=2s " settings, pins);               \
  }                                                                         \
  extern int lcdsim_board_takes_a_semicolon

#endif
