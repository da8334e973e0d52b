#include <lcdsim/board.h>

LCDSIM_BOARD("hd44780-16x2", "strict", "RS=10 E=11 DB4=12 DB5=13 DB6=14 DB7=15");
