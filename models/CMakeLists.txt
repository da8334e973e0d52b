# The logic, which needs no kernel.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/systemc/[^/]*$")
lcdsim_library(logic ${sources})
lcdsim_publish(lcdsim_logic ${CMAKE_CURRENT_SOURCE_DIR} models)
file(GLOB roms CONFIGURE_DEPENDS character/roms/*.txt)
lcdsim_embed(lcdsim_logic ${roms})
target_link_libraries(lcdsim_logic PUBLIC lcdsim::buses)

# The SystemC modules around it.
pkg_check_modules(SystemC REQUIRED IMPORTED_TARGET GLOBAL systemc>=2.3.4)
file(GLOB sources CONFIGURE_DEPENDS systemc/*.cpp)
lcdsim_library(models ${sources})
lcdsim_publish(lcdsim_models ${CMAKE_CURRENT_SOURCE_DIR}/catalogue/systemc.hpp systemc.hpp)
target_compile_definitions(lcdsim_models PUBLIC SC_INCLUDE_DYNAMIC_PROCESSES)
target_link_libraries(lcdsim_models PUBLIC lcdsim::logic PkgConfig::SystemC)
