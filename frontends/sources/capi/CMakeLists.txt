# Shared, so that a C program links one library and never sees the C++ behind it.
add_library(lcdsim_lcdsim SHARED background.cpp buses.cpp events.cpp foreign_wires.cpp
  lifetime.cpp memory_controller.cpp own_files.cpp pins.cpp questions.cpp settings.cpp shared_bus.cpp
  simulators.cpp spin_watch.cpp thread_state.cpp timeline.cpp)
add_library(lcdsim::lcdsim ALIAS lcdsim_lcdsim)
set_target_properties(lcdsim_lcdsim PROPERTIES
  OUTPUT_NAME lcdsim EXPORT_NAME lcdsim VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
lcdsim_compile_as(lcdsim_lcdsim hot)
foreach(header lcdsim.h lcdsim.hpp catch2.hpp attach.hpp monitor.hpp)
  lcdsim_publish(lcdsim_lcdsim ${CMAKE_CURRENT_SOURCE_DIR}/${header} ${header})
endforeach()
target_link_libraries(lcdsim_lcdsim PRIVATE lcdsim::source_lines lcdsim::report lcdsim::viewer)
target_link_options(lcdsim_lcdsim PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
if(TARGET lcdsim_window)
  add_dependencies(lcdsim_lcdsim lcdsim_window)
endif()
