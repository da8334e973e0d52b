pkg_check_modules(Avr REQUIRED IMPORTED_TARGET GLOBAL simavr)

lcdsim_folder(avr
  SOURCES cpu.cpp gpio.cpp image.cpp pinouts.cpp platform.cpp spi.cpp twi.cpp unwinder.cpp
  PUBLIC lcdsim::firmware
  PRIVATE PkgConfig::Avr)
