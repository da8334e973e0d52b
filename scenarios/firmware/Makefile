# Builds the example firmware for an ATmega328P at 16 MHz, an Arduino Uno's.
#   make OUT=/some/folder
# For a sketch on another board, add MCU=atmega2560 VARIANT=mega, or MCU=atmega32u4 VARIANT=leonardo.

OUT ?= .
MCU ?= atmega328p
VARIANT ?= standard
SOURCE := $(dir $(lastword $(MAKEFILE_LIST)))
ARDUINO ?= /usr/share/arduino/hardware/arduino/avr

# A plain -g gives STABS with avr-gcc 5, as on Debian 12, and lcdsim reads DWARF.
FLAGS = -mmcu=$(MCU) -DF_CPU=16000000UL -Os -gdwarf-2 -ffunction-sections -fdata-sections -Wl,--gc-sections
STRICT = -std=gnu11 -Wall -Wextra -Werror

CORE = $(addprefix $(ARDUINO)/cores/arduino/,main.cpp hooks.c wiring.c wiring_digital.c wiring_analog.c \
	WInterrupts.c Print.cpp Stream.cpp HardwareSerial.cpp HardwareSerial0.cpp CDC.cpp USBCore.cpp \
	PluggableUSB.cpp abi.cpp)
# A test ID of pid.codes.
USB = -DUSB_VID=0x1209 -DUSB_PID=0x0001
LIBRARIES = $(addprefix $(ARDUINO)/libraries/,Wire/src/Wire.cpp Wire/src/utility/twi.c SPI/src/SPI.cpp)
INCLUDES = $(addprefix -I$(ARDUINO)/,cores/arduino variants/$(VARIANT) libraries/Wire/src libraries/SPI/src)

all: $(addprefix $(OUT)/,st7066u_gpio.elf st7066u_gpio_hasty.elf st7032_wire.elf rw1063_spi.elf \
	sbn1661g_gpio.elf st7789v_spi.elf menu.elf two_displays.elf)

$(OUT)/%.elf: $(SOURCE)%.c
	avr-gcc $(FLAGS) $(STRICT) -o $@ $<

$(OUT)/%_hasty.elf: $(SOURCE)%.c
	avr-gcc $(FLAGS) $(STRICT) -DHASTY -o $@ $<

SKETCH = avr-gcc $(FLAGS) $(USB) -w -std=gnu++11 -fno-exceptions -fno-threadsafe-statics $(INCLUDES) -o $@ -x c++ $< -x none $(CORE) $(LIBRARIES)

$(OUT)/%.elf: $(SOURCE)%.ino
	$(SKETCH)

$(OUT)/%.elf: $(OUT)/%.ino
	$(SKETCH)
