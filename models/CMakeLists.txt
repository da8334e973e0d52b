# The logic, which needs no kernel.
add_compile_definitions(LCDSIM_VERSION="${PROJECT_VERSION}")
set(controllers st7066u st7032 rw1063 sbn1661g st7789v)
lcdsim_bundle(logic core character ${controllers} adapters catalogue)
lcdsim_publish(lcdsim_logic ${CMAKE_CURRENT_SOURCE_DIR} models)
target_link_libraries(lcdsim_logic PUBLIC lcdsim::buses)

# The SystemC modules around it.
pkg_check_modules(SystemC REQUIRED IMPORTED_TARGET GLOBAL systemc>=2.3.4)
lcdsim_bundle(models systemc)
lcdsim_publish(lcdsim_models ${CMAKE_CURRENT_SOURCE_DIR}/catalogue/systemc.hpp systemc.hpp)
target_compile_definitions(lcdsim_models PUBLIC SC_INCLUDE_DYNAMIC_PROCESSES)
target_link_libraries(lcdsim_models PUBLIC lcdsim::logic PkgConfig::SystemC)

# As source, since it is for whichever Catch2 the user has.
add_library(lcdsim_catch2_main INTERFACE)
add_library(lcdsim::catch2_main ALIAS lcdsim_catch2_main)
set_target_properties(lcdsim_catch2_main PROPERTIES EXPORT_NAME catch2_main)
target_sources(lcdsim_catch2_main INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/systemc/catch2_main.cpp>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_DATADIR}/lcdsim/catch2_main.cpp>)
target_link_libraries(lcdsim_catch2_main INTERFACE PkgConfig::SystemC)

# What surrounds a display. Only the front ends use it, so it is not installed.
if(LCDSIM_FRONTENDS)
  if(LCDSIM_FIRMWARE)
    set(needed REQUIRED)
  endif()
  pkg_check_modules(Dwarf ${needed} IMPORTED_TARGET GLOBAL libdw libelf)
  add_subdirectory(board)
  if(LCDSIM_PROGRAM)
    add_subdirectory(mcu)
  endif()
endif()
