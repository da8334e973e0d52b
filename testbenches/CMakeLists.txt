find_package(Catch2 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
include(Catch)

set(LCDSIM_CAPTURES ${PROJECT_SOURCE_DIR}/../shared/captures CACHE PATH
  "Real captures, which are not part of the repository; their tests are skipped without them")

# What each test program starts from.
add_library(lcdsim_test_main OBJECT ${PROJECT_SOURCE_DIR}/models/systemc/catch2_main.cpp
  support/main.cpp support/shell.cpp)
target_include_directories(lcdsim_test_main PUBLIC .)
# The tests compile three times faster unoptimised, and the time goes in the libraries anyway.
target_compile_options(lcdsim_test_main PUBLIC -O0 ${warning_flags})
target_compile_definitions(lcdsim_test_main PUBLIC
  LCDSIM_PROGRAM="$<TARGET_FILE:lcdsim_program>"
  LCDSIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  LCDSIM_BINARY_DIR="${PROJECT_BINARY_DIR}"
  LCDSIM_FIRMWARE=$<BOOL:${LCDSIM_FIRMWARE}>
  LCDSIM_VIEWER=$<BOOL:${LCDSIM_VIEWER}>
  LCDSIM_CAPTURES="${LCDSIM_CAPTURES}")
target_link_libraries(lcdsim_test_main PUBLIC lcdsim::core Catch2::Catch2 PkgConfig::SystemC)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
  support/*.cpp buses/*.cpp models/*.cpp frontends/*.cpp tools/*.cpp)
list(REMOVE_ITEM sources support/main.cpp support/shell.cpp)
if(NOT LCDSIM_VIEWER)
  list(FILTER sources EXCLUDE REGEX "/viewer/")
endif()
if(NOT LCDSIM_FIRMWARE)
  list(FILTER sources EXCLUDE REGEX "/(mcu|processors)/")
endif()
add_executable(lcdsim_tests ${sources})
target_precompile_headers(lcdsim_tests PRIVATE support/precompiled.hpp)
lcdsim_unit_for_each_folder(lcdsim_tests)
target_link_libraries(lcdsim_tests PRIVATE
  lcdsim_test_main lcdsim::suite lcdsim::models lcdsim::lcdsim GIF::GIF nlohmann_json::nlohmann_json)
add_dependencies(lcdsim_tests lcdsim_program lcdsim_pico lcdsim_esp_idf lcdsim_stm32_hal)
include(tools/one_more_option.cmake)

catch_discover_tests(lcdsim_tests PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED: " TIMEOUT 600)

lcdsim_add_scenarios(${PROJECT_SOURCE_DIR}/scenarios/steps PREFIX "scenario ")

if(LCDSIM_FIRMWARE)
  target_link_libraries(lcdsim_tests PRIVATE lcdsim::stm32 lcdsim::processors)
  add_subdirectory(avr)
  add_subdirectory(cortex_m)

  # Never built. It tells clang-tidy and editors the flags of sources that are compiled elsewhere.
  file(GLOB elsewhere CONFIGURE_DEPENDS released/*.cpp fuzzers/*.cpp)
  add_library(lcdsim_compiled_elsewhere OBJECT EXCLUDE_FROM_ALL ${elsewhere})
  target_link_libraries(lcdsim_compiled_elsewhere PRIVATE
    lcdsim::suite lcdsim::logic lcdsim::avr lcdsim::cortex_m lcdsim::stm32)
endif()
