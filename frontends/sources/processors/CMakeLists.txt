# Shared, so that a platform links none of the libraries behind it.
add_library(lcdsim_emulator SHARED emulator.cpp)
set_target_properties(lcdsim_emulator PROPERTIES
  EXPORT_NAME emulator VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
lcdsim_compile_as(lcdsim_emulator cold)
target_link_libraries(lcdsim_emulator PRIVATE lcdsim::firmware)
target_link_options(lcdsim_emulator PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/../capi/exports.map)

# Static as the displays' modules are, so that it uses the platform's own kernel.
add_library(lcdsim_processors STATIC processors.cpp signal_load.cpp)
add_library(lcdsim::processors ALIAS lcdsim_processors)
set_target_properties(lcdsim_processors PROPERTIES EXPORT_NAME processors)
lcdsim_code_flags(lcdsim_processors hot)
lcdsim_publish(lcdsim_processors ${CMAKE_CURRENT_SOURCE_DIR}/processors.hpp processors.hpp)
target_include_directories(lcdsim_processors PRIVATE
  $<TARGET_PROPERTY:lcdsim_board,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(lcdsim_processors PUBLIC lcdsim::models PRIVATE lcdsim_emulator)
