cmake_minimum_required(VERSION 3.25)
project(lcdsim
  VERSION 1.0.0
  DESCRIPTION "Cycle-accurate simulator of LCD controllers that checks every datasheet limit"
  LANGUAGES C CXX)

option(LCDSIM_PROGRAM "Build the lcdsim program" ${PROJECT_IS_TOP_LEVEL})
option(LCDSIM_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(LCDSIM_FRONTENDS "Build the C API and the rest of frontends/, not just the models" ON)
option(LCDSIM_VIEWER "Build the viewer (SDL2, Dear ImGui)" ${PROJECT_IS_TOP_LEVEL})
option(LCDSIM_FIRMWARE "Build the AVR firmware runner (simavr, libdw)" ${PROJECT_IS_TOP_LEVEL})
option(LCDSIM_BENCHMARKS "Build the benchmarks (Google Benchmark)" OFF)
option(LCDSIM_FUZZERS "Build the fuzzers (clang's libFuzzer)" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(tools/cmake/targets.cmake)
include(tools/cmake/lcdsim-scenarios.cmake)

add_subdirectory(buses)
add_subdirectory(models)
if(LCDSIM_FRONTENDS)
  add_subdirectory(frontends)
  if(LCDSIM_PROGRAM)
    add_subdirectory(tools)
  endif()
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(tools/cmake/install.cmake OPTIONAL)
endif()
if(LCDSIM_TESTS AND TARGET lcdsim_program)
  enable_testing()
  add_subdirectory(testbenches)
endif()
