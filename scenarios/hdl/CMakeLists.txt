cmake_minimum_required(VERSION 3.25...3.27)
project(hdl_example CXX)

if(NOT TARGET lcdsim::lcdsim)
  find_package(lcdsim REQUIRED)
endif()
find_package(verilator REQUIRED)

add_library(hdl_board STATIC)
verilate(hdl_board SOURCES board.v busy_flag_master.v ${lcdsim_HDL_DIR}/lcdsim.v)
target_link_libraries(hdl_board PUBLIC lcdsim::lcdsim)
set_target_properties(hdl_board PROPERTIES SYSTEM ON)

add_executable(hdl_harness harness.cpp)
target_link_libraries(hdl_harness PRIVATE hdl_board)
