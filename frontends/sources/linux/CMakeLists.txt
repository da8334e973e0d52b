lcdsim_folder(linux
  SOURCES spidev.cpp
  COLD call.cpp callers.cpp gpiochip.cpp i2c_dev.cpp launch.cpp options.cpp
    private_folder.cpp process_tree.cpp raspberry_pi.cpp runner.cpp sysfs_gpio.cpp system.cpp timers.cpp
  PUBLIC lcdsim::session
  PRIVATE lcdsim::source_lines)
lcdsim_embed(python/GPIO.py)
target_compile_definitions(lcdsim_linux PRIVATE LCDSIM_PRELOAD="liblcdsim-preload-${PROJECT_VERSION}.so")

# It is loaded into any program, so it needs the C library and nothing else.
add_library(lcdsim_preload MODULE
  preload/channel.cpp preload/clocks.cpp preload/files.cpp preload/stack.cpp preload/waits.cpp)
set_target_properties(lcdsim_preload PROPERTIES
  OUTPUT_NAME lcdsim-preload-${PROJECT_VERSION} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
  CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
lcdsim_warnings(lcdsim_preload)
target_compile_options(lcdsim_preload PRIVATE -fno-exceptions -fno-threadsafe-statics
  -fasynchronous-unwind-tables -ftls-model=initial-exec -fno-sanitize=all -U_FORTIFY_SOURCE
  -fno-delete-null-pointer-checks)
# Its own counters would be written through the calls that it replaces.
set_property(TARGET lcdsim_preload APPEND PROPERTY COMPILE_OPTIONS $<$<BOOL:${LCDSIM_COVERAGE}>:-fno-profile-arcs>)
target_link_options(lcdsim_preload PRIVATE -fno-sanitize=all LINKER:--as-needed LINKER:--no-undefined)
target_link_libraries(lcdsim_preload PRIVATE ${CMAKE_DL_LIBS})
