if(NOT LCDSIM_FIRMWARE)
  add_subdirectory(platforms)
  return()
endif()

pkg_check_modules(Dwarf REQUIRED IMPORTED_TARGET GLOBAL libdw libelf)
lcdsim_folder(firmware
  SOURCES harness.cpp program.cpp runner.cpp source_lines.cpp
  PUBLIC lcdsim::bench
  PRIVATE PkgConfig::Dwarf)

add_subdirectory(avr)
add_subdirectory(platforms)
