if(NOT LCDSIM_FIRMWARE)
  add_subdirectory(platforms)
  return()
endif()

lcdsim_folder(firmware
  SOURCES board_controls.cpp circuit.cpp display_load.cpp harness.cpp i2c_devices.cpp mcu_pin.cpp
    probe.cpp program.cpp runner.cpp source_lines.cpp touch_panel.cpp wiring_finder.cpp
  PUBLIC lcdsim::bench lcdsim::wiring
  PRIVATE lcdsim::origins PkgConfig::Dwarf)

add_subdirectory(avr)
add_subdirectory(cortex_m)
add_subdirectory(stm32)
add_subdirectory(platforms)
