/* lcdsim's C API: runs a display driver, compiled for the host, in virtual time.
 *
 * Replace the driver's porting layer with the calls below. Displays are independent of each other,
 * and any number can be open; use each from one thread at a time. */

#ifndef LCDSIM_H
#define LCDSIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct lcdsim_display lcdsim_display;

typedef enum {
  LCDSIM_OK = 0,
  LCDSIM_NACK = 1,  /* an I2C address or byte was not acknowledged */
  LCDSIM_ERROR = -1 /* the call was wrong or could not be done; see lcdsim_error() */
} lcdsim_status;

/* Why this thread's latest failed call failed. A driver's faults are findings, not failures. */
const char* lcdsim_error(void);

/* Powers a display up at time zero. Returns NULL on failure.
 * `settings` is NULL, or NAME=VALUE pairs with spaces between: the command line's bus, vdd, osc,
 * limits, powered-for, overclock, rotate, allow and strict; the display's options; call-cost, the
 * time that each call of the porting layer takes (default 100ns); history, the MiB kept for
 * waveforms and the viewer (default 32, or 128 if live; 0 is fastest); the formats of
 * lcdsim_save(), as in record=run.gif; and live or pause-on-error. These two open the viewer at
 * once, and the driver then runs in step with the wall clock. Closing that window before
 * lcdsim_close() prints the report and ends the program. */
lcdsim_display* lcdsim_open(const char* name, const char* settings);
/* Writes the files that the settings name, and waits until a live window is closed. */
void lcdsim_close(lcdsim_display* display);

/* ---- The porting layer. Each call first takes the call cost. ---- */

typedef enum { LCDSIM_LOW = 0, LCDSIM_HIGH = 1, LCDSIM_INPUT = 2 } lcdsim_level;

/* Pins go by the names of `lcdsim list`, or their usual synonyms. Until it is written, a pin is
 * at its idle level; RW and CS are low, as if tied. */
lcdsim_status lcdsim_pin_write(lcdsim_display* display, const char* pin, lcdsim_level level);
/* Returns 0 or 1, or LCDSIM_ERROR. */
int lcdsim_pin_read(lcdsim_display* display, const char* pin);

/* `count` data lines at once, from DB`first` up. A write makes them outputs, a read inputs. */
lcdsim_status lcdsim_port_write(lcdsim_display* display, int first, int count, uint32_t value);
lcdsim_status lcdsim_port_release(lcdsim_display* display, int first, int count);
lcdsim_status lcdsim_port_read(lcdsim_display* display, int first, int count, uint32_t* value);

/* SPI moves SCL and SDA; CS and D/C are pins to write. It starts at 1 MHz in mode 3. */
lcdsim_status lcdsim_spi_configure(lcdsim_display* display, uint32_t hertz, int mode);
/* With `out` NULL, SDA is released so that the display can answer on it. `in` may be NULL. */
lcdsim_status lcdsim_spi_transfer(lcdsim_display* display, const uint8_t* out, uint8_t* in,
                                  size_t count);
/* Words of 1 to 16 bits: 9 for 3-line SPI, 16 for pixels, 1 for a dummy clock. */
lcdsim_status lcdsim_spi_write_words(lcdsim_display* display, const uint16_t* words, size_t count,
                                     int bits);

/* Each transfer is START, the 7-bit address, the bytes and STOP. It starts at 100 kHz. */
lcdsim_status lcdsim_i2c_configure(lcdsim_display* display, uint32_t hertz);
lcdsim_status lcdsim_i2c_write(lcdsim_display* display, uint8_t address, const uint8_t* bytes,
                               size_t count);
lcdsim_status lcdsim_i2c_read(lcdsim_display* display, uint8_t address, uint8_t* bytes,
                              size_t count);

/* One cycle of a memory controller on a parallel bus, at the fastest legal timing. Bit 0 of the
 * address is RS, A0 or D/C; bit 1 picks the right chip of two. It does not wait while busy. */
lcdsim_status lcdsim_parallel_write(lcdsim_display* display, unsigned address, uint32_t value);
lcdsim_status lcdsim_parallel_read(lcdsim_display* display, unsigned address, uint32_t* value);

lcdsim_status lcdsim_delay_ns(lcdsim_display* display, uint64_t nanoseconds);
lcdsim_status lcdsim_delay_us(lcdsim_display* display, uint64_t microseconds);
lcdsim_status lcdsim_delay_ms(lcdsim_display* display, uint64_t milliseconds);
/* Takes the call cost too, so that a loop which watches the clock comes to an end. */
uint64_t lcdsim_clock_ns(lcdsim_display* display);
lcdsim_status lcdsim_set_call_cost_ns(lcdsim_display* display, uint64_t nanoseconds);

/* ---- Questions, which take no time. Their strings last until the next question. ---- */

typedef enum { LCDSIM_NOTE = 0, LCDSIM_WARNING = 1, LCDSIM_FAULT = 2 } lcdsim_severity;

typedef struct {
  const char* rule;
  const char* kind;         /* timing, busy, protocol or advice */
  lcdsim_severity severity; /* reports call a fault an error */
  uint64_t count;
  double time_ns, measured_ns,
      limit_ns; /* of the worst case; the last two are 0 if nothing was measured */
  const char* message;
  const char* fix;
} lcdsim_finding;

typedef struct {
  const char* rule;
  double worst_ns, limit_ns;
  uint64_t count;
} lcdsim_margin;

/* True if there is no error (or, with strict, no warning) and no call on the display has failed. */
bool lcdsim_passed(lcdsim_display* display);
/* The screen, the findings and the verdict, as the program prints them. */
const char* lcdsim_report(lcdsim_display* display);
/* A row of characters in UTF-8, counted from 0; NULL on failure. */
const char* lcdsim_text(lcdsim_display* display, int row);
/* `ram` is DDRAM, CGRAM, ICON, RAM1, RAM2, or a TFT's RAM (240 cells a row). */
lcdsim_status lcdsim_ram(lcdsim_display* display, const char* ram, size_t address, uint32_t* values,
                         size_t count);
lcdsim_status lcdsim_register(lcdsim_display* display, const char* name, uint32_t* value);
/* The settled picture as red, green and blue bytes, row after row; NULL on failure. A monochrome
 * dot that is on is black. */
const uint8_t* lcdsim_dots(lcdsim_display* display, int* width, int* height);
/* These set `list` to an array, and return its length. */
size_t lcdsim_findings(lcdsim_display* display, const lcdsim_finding** list);
size_t lcdsim_margins(lcdsim_display* display, const lcdsim_margin** list);

/* `format` is the name of an output option: png, dots, json, junit, html, vcd, log or record. */
lcdsim_status lcdsim_save(lcdsim_display* display, const char* format, const char* path);
/* Opens the viewer, and returns when it is closed. */
lcdsim_status lcdsim_view(lcdsim_display* display);

#ifdef __cplusplus
}
#endif

#endif
