#include <lcdsim/board.h>

LCDSIM_BOARD("st7789v2-240x240", "strict", "CS=5 DC=16 BL=4");
