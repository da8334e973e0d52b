# The program, the C API and the writer of the schema once more, with one row added to one table.
set(table ${PROJECT_SOURCE_DIR}/models/core/display_options.cpp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table})
file(READ ${table} text)
string(REPLACE "table[] = {" [[table[] = {
    {{"dice", O::Text, "N", "the seed, for gamblers"}, [](auto& s, auto& v) { s.set("seed", v.text); }},]]
  text "${text}")
file(CONFIGURE OUTPUT one_more_option.cpp CONTENT "@text@" @ONLY)
add_library(lcdsim_longer_table OBJECT ${CMAKE_CURRENT_BINARY_DIR}/one_more_option.cpp)
target_include_directories(lcdsim_longer_table PRIVATE ${PROJECT_SOURCE_DIR}/models/core)
target_link_libraries(lcdsim_longer_table PRIVATE lcdsim::core)
lcdsim_compile_as(lcdsim_longer_table cold)

add_executable(longer_program $<TARGET_OBJECTS:lcdsim_program>)
add_executable(longer_option_docs $<TARGET_OBJECTS:lcdsim_option_docs>)
add_library(longer_lcdsim SHARED $<TARGET_OBJECTS:lcdsim_lcdsim>)
foreach(name program option_docs lcdsim)
  get_target_property(libraries lcdsim_${name} LINK_LIBRARIES)
  target_link_libraries(longer_${name} PRIVATE lcdsim_longer_table ${libraries})
  set_target_properties(longer_${name} PROPERTIES LINKER_LANGUAGE CXX
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  add_dependencies(lcdsim_tests lcdsim_${name} longer_${name})
endforeach()
