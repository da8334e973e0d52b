pkg_check_modules(Avr REQUIRED IMPORTED_TARGET GLOBAL simavr)

lcdsim_folder(avr
  SOURCES adc.cpp chip.cpp chip_parts.cpp chips_classic.cpp chips_mega.cpp chips_tiny.cpp
    clock_prescaler.cpp counter.cpp cpu.cpp eeprom.cpp gpio.cpp image.cpp interrupts.cpp
    machine.cpp pin_interrupts.cpp platform.cpp self_programming.cpp soc.cpp
    spi.cpp spi_shifter.cpp timer.cpp twi.cpp unwinder.cpp usart.cpp usb.cpp usi.cpp
    watchdog.cpp
  PUBLIC lcdsim::firmware
  PRIVATE PkgConfig::Avr)
