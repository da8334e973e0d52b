# libFuzzer needs clang. Only the fuzzers and the parsers under test are built with it, and linked
# to the ordinary libraries, so any build folder can have them.
find_program(LCDSIM_CLANG NAMES clang++ REQUIRED)
set(CMAKE_UNITY_BUILD OFF) # a fuzzer has files of several folders
set(with_clang ${CMAKE_CURRENT_BINARY_DIR}/with-clang)
file(GENERATE OUTPUT ${with_clang}
  CONTENT "#!/bin/sh\nshift\nexec '${LCDSIM_CLANG}' \"$@\"\n"
  FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)

# Declares `name`_fuzzer, which instruments the sources that match the patterns after it.
function(lcdsim_fuzzer name)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  set(target ${name}_fuzzer)
  set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
  add_executable(${target} ${target}.cpp ${sources})
  set_target_properties(${target} PROPERTIES
    CXX_COMPILER_LAUNCHER ${with_clang} CXX_LINKER_LAUNCHER ${with_clang})
  lcdsim_warnings(${target})
  target_compile_definitions(${target} PRIVATE LCDSIM_FUZZING)
  target_compile_options(${target} PRIVATE -O1 -gline-tables-only ${sanitizers})
  # The SystemC library, which no parser uses, would ask for an sc_main. A library that is one
  # unit brings the instrumented sources a second time, and the first ones count.
  target_link_options(${target} PRIVATE ${sanitizers} LINKER:--as-needed,--allow-multiple-definition)
  target_link_libraries(${target} PRIVATE lcdsim::suite)
endfunction()

lcdsim_fuzzer(capture models/board/harness/pin_names.cpp frontends/sources/capture/*.cpp
  frontends/core/files/input.cpp frontends/core/files/byte_stream.cpp)
target_link_libraries(capture_fuzzer PRIVATE PkgConfig::Zip)
set(steps frontends/sources/steps)
lcdsim_fuzzer(scenario ${steps}/expectations.cpp ${steps}/node.cpp ${steps}/pictures.cpp ${steps}/*steps.cpp)
if(LCDSIM_FIRMWARE)
  lcdsim_fuzzer(firmware models/mcu/avr/image.cpp frontends/sources/firmware/program_file.cpp)
  target_link_libraries(firmware_fuzzer PRIVATE lcdsim::avr lcdsim::source_lines PkgConfig::Dwarf)
  lcdsim_fuzzer(stm32 models/mcu/cortex_m/*.cpp models/mcu/stm32/*.cpp)
  target_link_libraries(stm32_fuzzer PRIVATE lcdsim::stm32 PkgConfig::Dwarf)
endif()
