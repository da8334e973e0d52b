/* lcdsim's C API: runs a display driver, compiled for the host, in virtual time.
 *
 * Replace the driver's porting layer with the calls below. Any number of displays can be open,
 * and are independent unless they are opened beside each other; use each from one thread at a
 * time. */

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
 * `settings` is NULL, or NAME=VALUE pairs with spaces between. The environment's LCDSIM_SETTINGS
 * come after them.
 *   bus, vdd, strict and the other display options of `lcdsim run`, and the display's straps
 *                  as on the command line
 *   call-cost      the time that each call of the porting layer takes (default 100ns)
 *   code-time      how long the driver's own code may take before each call (default 0). A breach
 *                  that this would cure is a warning
 *   board-supply   the processor's supply, such as 3.3V, from which the logic levels are inferred
 *   for            ends the program at this virtual time, with the report
 *   time-limit     the same, but as a failure
 *   report         prints the report when the display is closed or the program exits; a failure
 *                  then makes the exit status 1
 *   history        the MiB kept for waveforms and the viewer (default 32, or 128 if live; 0 is
 *                  fastest)
 *   record=run.gif and the other formats of lcdsim_save()
 *   vcd-scan       as on the command line, for the setting vcd
 *   live, pause-on-error
 *                  open the viewer at once, and hold the driver to the wall clock. Closing that
 *                  window before lcdsim_close() prints the report and ends the program. */
lcdsim_display* lcdsim_open(const char* name, const char* settings);
/* Another display on the same board. They share the clock, the call cost and, if their buses are of
 * one kind, all wires but CS, E, RESET, BL, VDD and TE. A transfer through either reaches both. */
lcdsim_display* lcdsim_open_beside(lcdsim_display* other, const char* name, const char* settings);
/* Writes the files that the settings name, and waits until a live window is closed. */
void lcdsim_close(lcdsim_display* display);

/* ---- The porting layer. Each call first takes the call cost. ---- */

typedef enum { LCDSIM_LOW = 0, LCDSIM_HIGH = 1, LCDSIM_INPUT = 2 } lcdsim_level;

/* Pins go by the names of `lcdsim list`, or their usual synonyms. Until it is written, a pin is
 * at its idle level; RW and CS are low, as if tied. BL lights the backlight, and VDD is the
 * supply. */
lcdsim_status lcdsim_pin_write(lcdsim_display* display, const char* pin, lcdsim_level level);
/* Several pins at the same instant, as one store to a port. `pins` are names with spaces between,
 * and bit n of `ones` is for the nth; where `inputs` has that bit, the pin is let go instead. */
lcdsim_status lcdsim_pins_write(lcdsim_display* display, const char* pins, uint32_t ones,
                                uint32_t inputs);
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

/* A write, and a read after a repeated START; either may be empty. Without `stop` it keeps the bus,
 * and the next transfer begins with a repeated START too. */
lcdsim_status lcdsim_i2c_transfer(lcdsim_display* display, uint8_t address, const uint8_t* out,
                                  size_t out_count, uint8_t* in, size_t in_count, bool stop);

/* The phases of a memory controller's cycle, in nanoseconds. */
typedef struct {
  double setup;       /* from CS and the address to the strobe, with which the data comes */
  double write, read; /* the strobe; a read samples as it ends */
  double hold;        /* from the end of the strobe to that of CS */
  double idle;        /* from there to the next cycle */
} lcdsim_parallel_timing;
/* NULL, as at the start, is the fastest legal timing. */
lcdsim_status lcdsim_parallel_configure(lcdsim_display* display,
                                        const lcdsim_parallel_timing* timing);
/* One cycle on a parallel bus. Bit 0 of the address is RS, A0 or D/C; bit 1 picks the right chip of
 * two. It does not wait while busy. */
lcdsim_status lcdsim_parallel_write(lcdsim_display* display, unsigned address, uint32_t value);
lcdsim_status lcdsim_parallel_read(lcdsim_display* display, unsigned address, uint32_t* value);

lcdsim_status lcdsim_delay_ns(lcdsim_display* display, uint64_t nanoseconds);
lcdsim_status lcdsim_delay_us(lcdsim_display* display, uint64_t microseconds);
lcdsim_status lcdsim_delay_ms(lcdsim_display* display, uint64_t milliseconds);
/* Takes the call cost too, so that a loop which watches the clock comes to an end. */
uint64_t lcdsim_clock_ns(lcdsim_display* display);
lcdsim_status lcdsim_set_call_cost_ns(lcdsim_display* display, uint64_t nanoseconds);
/* Switches the display's supply off for a time, and on again. */
lcdsim_status lcdsim_power_cycle(lcdsim_display* display, uint64_t nanoseconds);

/* ---- Interrupts and DMA. ----
 *
 * Callbacks run within the driver's calls as their time comes, or at the end of a blocking transfer
 * that it comes in. They may make any call but lcdsim_close(), and do not interrupt each other.
 * They also run while the program spins on a variable, as in `while (!done);`. */

typedef void (*lcdsim_callback)(void* context);

/* A write that goes on in the background. A board has one at a time. */
typedef struct {
  const void* words; /* each is read as its turn comes: uint8_t, or uint16_t, or uint32_t */
  size_t count;
  int bits;     /* in a word, which picks its type; 0 means 8 */
  bool repeats; /* the first word is sent `count` times */
  size_t fifo;  /* how many words are read ahead of the one on the bus */
  /* Called after the last bit, or a NACK. May be NULL. */
  void (*done)(lcdsim_status status, void* context);
  void* context;
} lcdsim_transfer;

lcdsim_status lcdsim_spi_start(lcdsim_display* display, const lcdsim_transfer* transfer);
lcdsim_status lcdsim_i2c_start(lcdsim_display* display, uint8_t address,
                               const lcdsim_transfer* transfer);
lcdsim_status lcdsim_parallel_start(lcdsim_display* display, unsigned address,
                                    const lcdsim_transfer* transfer);
/* Whether that transfer is still going on; and a wait until it is not. */
bool lcdsim_busy(lcdsim_display* display);
lcdsim_status lcdsim_wait(lcdsim_display* display);
/* Sleeps until a callback has run or a transfer has ended, for at most a time or LCDSIM_FOREVER. */
lcdsim_status lcdsim_idle(lcdsim_display* display, uint64_t nanoseconds);
#define LCDSIM_FOREVER UINT64_MAX

/* Calls back after a delay, and then in every period unless that is 0. Returns a number above 0 for
 * lcdsim_timer_stop(), or LCDSIM_ERROR. Neither takes time. */
int lcdsim_timer_start(lcdsim_display* display, uint64_t delay_ns, uint64_t period_ns,
                       lcdsim_callback callback, void* context);
void lcdsim_timer_stop(lcdsim_display* display, int timer);
/* Calls back whenever TE rises; NULL ends that. */
lcdsim_status lcdsim_on_te(lcdsim_display* display, lcdsim_callback callback, void* context);

/* Calls `body`, and returns when that does or the time has passed. So a test can run an endless
 * main loop, and then ask questions. It leaves `body` as longjmp() does. */
lcdsim_status lcdsim_run(lcdsim_display* display, lcdsim_callback body, void* context,
                         uint64_t nanoseconds);

/* ---- For those who write a porting layer. These take no time. ---- */

/* "6800", "8080", "spi" or "i2c". */
const char* lcdsim_protocol(lcdsim_display* display);
/* Tells the report that a pin is wired to `source`, such as "PB5". If `is_input` it is let go, as a
 * microcontroller's pins are after its reset. */
lcdsim_status lcdsim_wire(lcdsim_display* display, const char* pin, const char* source,
                          bool is_input);
/* Says that a pin's high level is PWM from now on, with a duty cycle of 0 to 1; 1 ends that. It
 * dims the backlight on BL. On any other pin, the report says that it is not modelled. */
lcdsim_status lcdsim_pin_pwm(lcdsim_display* display, const char* pin, double duty);
/* Whether `for` or lcdsim_run() will end a program that does not end by itself. */
bool lcdsim_has_end(lcdsim_display* display);
/* Adds a note to the report, once, as for something that the layer does not model. */
void lcdsim_note(lcdsim_display* display, const char* text);
/* Names the caller of the next call, for a finding that comes only after that has returned. */
void lcdsim_called_from(lcdsim_display* display, void* return_address);

/* ---- For another simulator, which keeps the time and the wires. ----
 *
 * Call lcdsim_update() at time 0, when a wire changes, and at the time of lcdsim_next_update_ps().
 * After each, put lcdsim_output() on the wires, and ask for that time again. The questions below
 * work too, and the porting layer does not. */

/* A bit for each pin, from lcdsim_pin_mask(). A pin in none of the three is Z, and one in both
 * `low` and `high` is X. */
typedef struct {
  uint64_t low, high;
  uint64_t pulled_up; /* through a resistor, which any driver overrides */
} lcdsim_levels;

/* As lcdsim_open(), without the settings about time. `instance` is its name in reports. Unless
 * `family` is NULL, the display must be of it: st7066u, st7032, rw1063, sbn1661g or st7789v. */
lcdsim_display* lcdsim_open_model(const char* instance, const char* family, const char* name,
                                  const char* settings);
/* The bit of a pin of `lcdsim list`, or of VDD or BL; 0 if the display's bus has no such pin. */
uint64_t lcdsim_pin_mask(lcdsim_display* display, const char* pin);
/* Says which inputs the user has left open, from the next update on. They are tied: RW and CS low,
 * the rest inactive. */
lcdsim_status lcdsim_leave_open(lcdsim_display* display, uint64_t pins);
/* The wires have these levels from a time on, which must not go back; NULL leaves them as they
 * were. They may include the display's own output, and are X where the host drives against that.
 * The last levels of an instant count, and those of the first are not edges. */
lcdsim_status lcdsim_update(lcdsim_display* display, uint64_t time_ps, const lcdsim_levels* wires);
/* What the display drives and pulls up. It never changes within an instant. */
lcdsim_levels lcdsim_output(lcdsim_display* display);
/* When the output may next change, an edge is to be judged or a live window needs a turn; or
 * LCDSIM_FOREVER. TE is announced for 10 s after the last edge, so that an idle simulation ends. */
uint64_t lcdsim_next_update_ps(lcdsim_display* display);
/* All that lcdsim_close() does, but the display still answers questions. */
void lcdsim_finish(lcdsim_display* display);

/* ---- Questions, which take no time. ----
 *
 * What they return never changes, and lasts until the display is closed. Of pictures, reports and
 * lists, only the latest 64 MiB are kept. */

uint64_t lcdsim_now_ns(lcdsim_display* display);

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

typedef struct {
  const char* file; /* empty without debug information */
  int line;
  const char* function;
} lcdsim_place;

/* Calls back at the end of a call that broke a rule, for each of the rule's first hundred breaches:
 * a place for a debugger to stop, with the driver on the stack. NULL ends that. */
lcdsim_status lcdsim_on_finding(lcdsim_display* display,
                                void (*callback)(const lcdsim_finding* finding, void* context),
                                void* context);

typedef enum {
  LCDSIM_COMMAND = 0,
  LCDSIM_DATA = 1,
  LCDSIM_STATUS_READ = 2,
  LCDSIM_DATA_READ = 3
} lcdsim_transfer_kind;

/* One word that reached the controller, or that it gave. */
typedef struct {
  lcdsim_transfer_kind kind;
  uint32_t value;
  double began_ns, ended_ns;
  bool lost;      /* the controller did not carry it out */
  bool is_nibble; /* half a byte that was lost, and so never got its other half */
  int chip;       /* 1, or 2 for the right one of a pair */
} lcdsim_bus_transfer;

/* Calls back with each transfer, in order, at the end of the call that made it. Each callback that
 * is given is added to the others; NULL ends all of them. */
lcdsim_status lcdsim_on_transfer(lcdsim_display* display,
                                 void (*callback)(const lcdsim_bus_transfer* transfer,
                                                  void* context),
                                 void* context);

/* True if there is no error (or, with strict, no warning) and no call on the display has failed. */
bool lcdsim_passed(lcdsim_display* display);
/* The number of errors that the report counts: one for each cause. */
int lcdsim_errors(lcdsim_display* display);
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
/* One dot of it as 0xRRGGBB, or LCDSIM_ERROR. */
int32_t lcdsim_dot(lcdsim_display* display, int x, int y);
/* These set `list` to an array, and return its length. */
size_t lcdsim_findings(lcdsim_display* display, const lcdsim_finding** list);
/* The driver's line that caused a finding of this display, and then its callers. */
size_t lcdsim_origin(lcdsim_display* display, const lcdsim_finding* finding,
                     const lcdsim_place** list);
/* A finding of this display in the words of the report. */
const char* lcdsim_describe(lcdsim_display* display, const lcdsim_finding* finding);
size_t lcdsim_margins(lcdsim_display* display, const lcdsim_margin** list);

/* `format` is the name of an output option: png, dots, json, junit, html, vcd, log or record. */
lcdsim_status lcdsim_save(lcdsim_display* display, const char* format, const char* path);
/* Opens the viewer, and returns when it is closed. */
lcdsim_status lcdsim_view(lcdsim_display* display);

#ifdef __cplusplus
}
#endif

#endif
