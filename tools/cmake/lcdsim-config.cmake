# find_package(lcdsim) gives:
#   lcdsim::lcdsim           the C API and its C++ wrapper
#   lcdsim::pico, lcdsim::esp_idf, lcdsim::stm32_hal
#                            ready ports of it
#   lcdsim::program          the lcdsim program, and lcdsim_add_scenarios()
#   lcdsim::models           the SystemC modules; the component "models", which needs SystemC and fmt
#   lcdsim::processors       the AVR and the STM32 as SystemC modules; in the same component
#   lcdsim::catch2_main      an sc_main() that gives each Catch2 test case a process; likewise

include(${CMAKE_CURRENT_LIST_DIR}/lcdsim-targets.cmake OPTIONAL)
include(${CMAKE_CURRENT_LIST_DIR}/lcdsim-scenarios.cmake)

set(lcdsim_models_FOUND FALSE)
if(CMAKE_CXX_COMPILER_LOADED)
  find_package(fmt QUIET)
  find_package(PkgConfig QUIET)
  if(fmt_FOUND AND PKG_CONFIG_FOUND)
    pkg_check_modules(SystemC QUIET IMPORTED_TARGET systemc>=2.3.4)
  endif()
  if(TARGET PkgConfig::SystemC)
    include(${CMAKE_CURRENT_LIST_DIR}/lcdsim-models.cmake)
    set(lcdsim_models_FOUND TRUE)
  endif()
endif()

foreach(component IN LISTS lcdsim_FIND_COMPONENTS)
  if(lcdsim_FIND_REQUIRED_${component} AND NOT lcdsim_${component}_FOUND)
    set(lcdsim_FOUND FALSE)
    set(lcdsim_NOT_FOUND_MESSAGE
      "lcdsim's one component is 'models'; it needs C++, pkg-config, SystemC 2.3.4 or later and fmt")
  endif()
endforeach()
