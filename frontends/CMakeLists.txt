find_package(nlohmann_json 3 REQUIRED)
find_package(PNG REQUIRED GLOBAL)
find_package(ZLIB REQUIRED GLOBAL)
find_package(GIF REQUIRED GLOBAL)

# The ways out, which need no kernel.
file(GLOB sources CONFIGURE_DEPENDS bench/*.cpp files/*.cpp render/*.cpp report/*.cpp)
list(FILTER sources EXCLUDE REGEX "/bench\\.cpp$")
lcdsim_library(reports ${sources})
lcdsim_publish(lcdsim_reports ${CMAKE_CURRENT_SOURCE_DIR} frontends)
lcdsim_embed(lcdsim_reports
  ${CMAKE_CURRENT_SOURCE_DIR}/report/examples.txt ${CMAKE_CURRENT_SOURCE_DIR}/report/report.css)
target_link_libraries(lcdsim_reports
  PUBLIC lcdsim::logic
  PRIVATE PNG::PNG ZLIB::ZLIB GIF::GIF $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# Declares an optional component from its folder, or else from the absent.cpp that says it is not.
function(lcdsim_component name enabled)
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cpp)
  if(enabled)
    list(FILTER sources EXCLUDE REGEX "/absent\\.cpp$")
    pkg_check_modules(lcdsim_${name}_needs REQUIRED IMPORTED_TARGET GLOBAL ${ARGN})
    set(needs PkgConfig::lcdsim_${name}_needs)
  else()
    list(FILTER sources INCLUDE REGEX "/absent\\.cpp$")
  endif()
  lcdsim_library(${name} ${sources})
  target_link_libraries(lcdsim_${name} PUBLIC lcdsim::reports PRIVATE ${needs})
endfunction()

lcdsim_component(viewer "${LCDSIM_VIEWER}" sdl2 imgui)
add_subdirectory(capi)

if(LCDSIM_PROGRAM)
  lcdsim_component(firmware "${LCDSIM_FIRMWARE}" simavr libdw libelf)

  # The ways in that run under the kernel.
  find_package(yaml-cpp REQUIRED)
  pkg_check_modules(Zip REQUIRED IMPORTED_TARGET GLOBAL libzip)
  file(GLOB sources CONFIGURE_DEPENDS bench/bench.cpp capture/*.cpp scenario/*.cpp suite/*.cpp)
  lcdsim_library(frontends ${sources})
  target_link_libraries(lcdsim_frontends
    PUBLIC lcdsim::reports lcdsim::firmware lcdsim::viewer
    PRIVATE lcdsim::models yaml-cpp PkgConfig::Zip)
endif()
