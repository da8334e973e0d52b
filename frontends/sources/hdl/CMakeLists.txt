# What the HDL calls is part of liblcdsim.so, so that a bench needs one library. It sees only lcdsim.h.
add_library(lcdsim_hdl OBJECT ghdl.cpp hdl.cpp instance.cpp)
lcdsim_warnings(lcdsim_hdl)
lcdsim_publish(lcdsim_hdl ${CMAKE_CURRENT_SOURCE_DIR}/../capi/lcdsim.h lcdsim.h)
target_sources(lcdsim_lcdsim PRIVATE $<TARGET_OBJECTS:lcdsim_hdl>)

# Icarus loads it as `vvp -m lcdsim`.
add_library(lcdsim_vpi MODULE icarus.cpp)
lcdsim_warnings(lcdsim_vpi)
target_link_libraries(lcdsim_vpi PRIVATE lcdsim::lcdsim)
set_target_properties(lcdsim_vpi PROPERTIES OUTPUT_NAME lcdsim PREFIX "" SUFFIX .vpi
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} INSTALL_RPATH $ORIGIN/..)

# As find_package(lcdsim) sets them.
set(lcdsim_HDL_DIR ${CMAKE_CURRENT_SOURCE_DIR} CACHE INTERNAL "")
set(lcdsim_VPI_DIR ${PROJECT_BINARY_DIR} CACHE INTERNAL "")
