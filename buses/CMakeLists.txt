find_package(fmt 9 REQUIRED GLOBAL)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
lcdsim_library(buses ${sources})
lcdsim_publish(lcdsim_buses ${CMAKE_CURRENT_SOURCE_DIR} buses)
target_link_libraries(lcdsim_buses PUBLIC fmt::fmt)
target_include_directories(lcdsim_buses INTERFACE $<BUILD_INTERFACE:${forwarding_root}>)
