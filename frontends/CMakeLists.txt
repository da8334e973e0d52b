find_package(nlohmann_json 3 REQUIRED)
find_package(PNG REQUIRED GLOBAL)
find_package(ZLIB REQUIRED GLOBAL)
find_package(GIF REQUIRED GLOBAL)

# The ways out, which need no kernel.
file(GLOB sources CONFIGURE_DEPENDS bench/*.cpp files/*.cpp render/*.cpp report/*.cpp)
lcdsim_library(reports ${sources})
lcdsim_publish(lcdsim_reports ${CMAKE_CURRENT_SOURCE_DIR} frontends)
lcdsim_embed(lcdsim_reports
  ${CMAKE_CURRENT_SOURCE_DIR}/report/examples.txt ${CMAKE_CURRENT_SOURCE_DIR}/report/report.css)
target_link_libraries(lcdsim_reports
  PUBLIC lcdsim::logic
  PRIVATE PNG::PNG ZLIB::ZLIB GIF::GIF $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# A scenario's steps, which the viewer's console has too.
if(LCDSIM_PROGRAM OR LCDSIM_VIEWER)
  find_package(yaml-cpp REQUIRED)
  file(GLOB sources CONFIGURE_DEPENDS steps/*.cpp)
  lcdsim_library(steps ${sources})
  target_link_libraries(lcdsim_steps PUBLIC lcdsim::reports PRIVATE yaml-cpp)
endif()

add_subdirectory(viewer)
add_subdirectory(capi)

# The ways in that run under the kernel.
if(LCDSIM_PROGRAM)
  add_subdirectory(firmware)
  pkg_check_modules(Zip REQUIRED IMPORTED_TARGET GLOBAL libzip)
  file(GLOB sources CONFIGURE_DEPENDS capture/*.cpp scenario/scenario.cpp suite/*.cpp)
  lcdsim_library(frontends ${sources})
  target_link_libraries(lcdsim_frontends
    PUBLIC lcdsim::steps lcdsim::firmware lcdsim::viewer
    PRIVATE lcdsim::models PkgConfig::Zip)
endif()
