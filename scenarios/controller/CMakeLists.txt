cmake_minimum_required(VERSION 3.25)
project(controller_example CXX)

if(NOT TARGET lcdsim::logic)
  find_package(lcdsim REQUIRED COMPONENTS models)
endif()

add_library(toy MODULE toy.cpp)
target_link_libraries(toy PRIVATE lcdsim::logic)
