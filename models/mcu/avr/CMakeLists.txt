lcdsim_folder(avr
  SOURCES counter.cpp cpu.cpp execution.cpp gpio.cpp machine.cpp pin_interrupts.cpp
    soc.cpp spi.cpp spi_engine.cpp timer.cpp twi.cpp usart.cpp usi.cpp wait_loops.cpp
  COLD adc.cpp chip.cpp chip_parts.cpp chips_classic.cpp chips_mega.cpp chips_tiny.cpp
    clock_prescaler.cpp eeprom.cpp image.cpp instruction.cpp self_programming.cpp
    unwinder.cpp usb.cpp watchdog.cpp
  PUBLIC lcdsim::mcu)

# The compiler would pack the CPU's state into vector registers, and unpack it for each instruction.
# Unless it is aligned, the dispatch loop is a sixth slower at some of the addresses that it gets.
set_source_files_properties(execution.cpp PROPERTIES COMPILE_OPTIONS
  "-fno-tree-slp-vectorize;-falign-functions=64;-falign-loops=64")
