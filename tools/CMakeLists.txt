find_package(CLI11 REQUIRED GLOBAL)

add_executable(lcdsim_program program/main.cpp program/arguments.cpp program/commands.cpp
  program/output_files.cpp program/process.cpp program/runs.cpp program/syntax.cpp)
add_executable(lcdsim::program ALIAS lcdsim_program)
set_target_properties(lcdsim_program PROPERTIES
  OUTPUT_NAME lcdsim EXPORT_NAME program RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(lcdsim_program PRIVATE lcdsim::suite PkgConfig::SystemC CLI11::CLI11
  ${CMAKE_DL_LIBS})
lcdsim_compile_as(lcdsim_program cold)
add_dependencies(lcdsim_program lcdsim_preload)
if(TARGET lcdsim_window)
  add_dependencies(lcdsim_program lcdsim_window)
endif()

# Writes the options into the man page and the schema.
add_executable(lcdsim_option_docs option_docs.cpp program/syntax.cpp)
set_target_properties(lcdsim_option_docs PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(lcdsim_option_docs PRIVATE lcdsim::scenario lcdsim::report)
lcdsim_compile_as(lcdsim_option_docs cold)
if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(OUTPUT lcdsim.1 DEPENDS lcdsim_option_docs program/lcdsim.1.in
    COMMAND lcdsim_option_docs ${CMAKE_CURRENT_SOURCE_DIR}/program/lcdsim.1.in >lcdsim.1)
  add_custom_target(lcdsim_man_page ALL DEPENDS lcdsim.1)
endif()
