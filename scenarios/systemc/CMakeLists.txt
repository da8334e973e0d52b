cmake_minimum_required(VERSION 3.25)
project(systemc_platform_example CXX)

if(NOT TARGET lcdsim::models)
  find_package(lcdsim REQUIRED COMPONENTS models)
endif()

foreach(name platform spi_bytes)
  add_executable(systemc_${name} ${name}.cpp)
  target_link_libraries(systemc_${name} PRIVATE lcdsim::models)
endforeach()

if(TARGET lcdsim::processors)
  add_executable(systemc_two_displays two_displays.cpp)
  target_link_libraries(systemc_two_displays PRIVATE lcdsim::processors)
endif()

if(TARGET lcdsim::lcdsim)
  add_executable(systemc_monitor monitor.cpp)
  target_link_libraries(systemc_monitor PRIVATE lcdsim::models lcdsim::lcdsim)
  find_package(Catch2 QUIET)
endif()
if(Catch2_FOUND)
  add_executable(systemc_sweep sweep.cpp)
  set_target_properties(systemc_sweep PROPERTIES UNITY_BUILD OFF) # the main has Catch2's runner
  target_compile_options(systemc_sweep PRIVATE -O0) # Catch2's own code compiles much faster so
  target_link_libraries(systemc_sweep PRIVATE
    lcdsim::models lcdsim::lcdsim lcdsim::catch2_main Catch2::Catch2)
endif()
