if(NOT LCDSIM_FIRMWARE)
  lcdsim_folder(firmware COLD options.cpp stub.cpp PUBLIC lcdsim::session lcdsim::mcu)
  return()
endif()

lcdsim_folder(firmware
  SOURCES probe.cpp
  COLD avr_platform.cpp circuit.cpp locator.cpp options.cpp platform.cpp program_file.cpp
    runner.cpp stm32_platform.cpp wiring_finder.cpp
  PUBLIC lcdsim::session lcdsim::mcu lcdsim::wiring
  PRIVATE lcdsim::avr lcdsim::stm32 lcdsim::source_lines PkgConfig::Dwarf)
