if(NOT LCDSIM_FIRMWARE)
  add_subdirectory(platforms)
  return()
endif()

lcdsim_folder(firmware
  SOURCES circuit.cpp display_load.cpp i2c_devices.cpp probe.cpp touch_panel.cpp
  COLD board_controls.cpp cold_start.cpp harness.cpp mcu_pin.cpp program.cpp runner.cpp
    source_lines.cpp wiring_finder.cpp
  PUBLIC lcdsim::session lcdsim::wiring
  PRIVATE lcdsim::source_lines PkgConfig::Dwarf)

add_subdirectory(avr)
add_subdirectory(cortex_m)
add_subdirectory(stm32)
add_subdirectory(platforms)
