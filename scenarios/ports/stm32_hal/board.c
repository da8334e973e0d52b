#include <lcdsim/board.h>

LCDSIM_BOARD("st7789v-240x240", "strict", "CS=PA4 DC=PB0");
