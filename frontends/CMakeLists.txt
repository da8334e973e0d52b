# Each folder uses only those before it.
lcdsim_bundle(common core/files core/source_lines core/session
  outputs/history outputs/render outputs/report)
lcdsim_publish(lcdsim_common ${CMAKE_CURRENT_SOURCE_DIR} frontends)
target_link_libraries(lcdsim_common PUBLIC lcdsim::logic lcdsim::harness)
if(LCDSIM_PROGRAM OR LCDSIM_VIEWER)
  add_subdirectory(sources/steps)
endif()
add_subdirectory(outputs/viewer)
add_subdirectory(sources/capi)
add_subdirectory(sources/ports)
add_subdirectory(sources/hdl)
if(LCDSIM_PROGRAM)
  foreach(folder sources/wiring sources/capture sources/firmware sources/linux run/scenario run/suite)
    add_subdirectory(${folder})
  endforeach()
  if(LCDSIM_FIRMWARE)
    add_subdirectory(sources/processors)
  endif()
  add_library(lcdsim::frontends ALIAS lcdsim_suite) # as release 1.0 names it
endif()
add_library(lcdsim::reports ALIAS lcdsim_report) # likewise
