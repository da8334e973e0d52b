# A program of its own, so that the other tests do not need Unicorn.
pkg_check_modules(Unicorn IMPORTED_TARGET unicorn>=2)
if(NOT Unicorn_FOUND)
  add_test(NAME "the Cortex-M core" COMMAND ${CMAKE_COMMAND} -E echo "SKIPPED: there is no Unicorn")
  set_tests_properties("the Cortex-M core" PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED: ")
  return()
endif()

add_executable(lcdsim_cortex_m_tests rig.cpp exceptions_test.cpp oracle_test.cpp timing_test.cpp)
target_link_libraries(lcdsim_cortex_m_tests PRIVATE lcdsim::cortex_m lcdsim_test_main
  lcdsim::firmware lcdsim::source_lines PkgConfig::Unicorn)
catch_discover_tests(lcdsim_cortex_m_tests TEST_PREFIX "Cortex-M: "
  PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED: " TIMEOUT 600)
