# Builds the example firmware into firmware/ of the build folder, if there is an AVR compiler.
find_program(AVR_GCC avr-gcc)
find_program(GNU_MAKE make)
if(AVR_GCC AND GNU_MAKE AND EXISTS /usr/share/arduino/hardware/arduino/avr)
  set(out ${PROJECT_BINARY_DIR}/firmware)
  file(MAKE_DIRECTORY ${out})
  configure_file(menu.yaml ${out} COPYONLY)
  add_custom_target(example_firmware ALL
    COMMAND ${GNU_MAKE} --silent -f ${CMAKE_CURRENT_SOURCE_DIR}/Makefile OUT=${out})
endif()
