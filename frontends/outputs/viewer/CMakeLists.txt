if(NOT LCDSIM_VIEWER)
  lcdsim_folder(viewer SOURCES stub.cpp PUBLIC lcdsim::report)
  return()
endif()

lcdsim_folder(viewer
  COLD console.cpp contacts.cpp findings.cpp inspector.cpp state.cpp viewer.cpp
  PUBLIC lcdsim::steps
  PRIVATE ${CMAKE_DL_LIBS})

pkg_check_modules(Window REQUIRED IMPORTED_TARGET sdl2 imgui)
add_library(lcdsim_window MODULE
  window/actions.cpp window/board_panels.cpp window/display_panels.cpp window/findings_panel.cpp
  window/layout.cpp window/run_panels.cpp window/widgets.cpp window/window.cpp)
set_target_properties(lcdsim_window PROPERTIES
  OUTPUT_NAME lcdsim-window-${PROJECT_VERSION} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
lcdsim_compile_as(lcdsim_window cold)
target_link_libraries(lcdsim_window PRIVATE lcdsim::viewer PkgConfig::Window)
target_link_options(lcdsim_window PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/window/exports.map)

target_compile_definitions(lcdsim_viewer PRIVATE
  LCDSIM_WINDOW_MODULE="liblcdsim-window-${PROJECT_VERSION}.so")
