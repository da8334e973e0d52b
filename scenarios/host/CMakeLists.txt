cmake_minimum_required(VERSION 3.25)
project(host_driver_example C)

if(NOT TARGET lcdsim::lcdsim)
  find_package(lcdsim REQUIRED)
endif()

add_executable(host_driver main.c st7789.c port.c)
target_link_libraries(host_driver PRIVATE lcdsim::lcdsim)
