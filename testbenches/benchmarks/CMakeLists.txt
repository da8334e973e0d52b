find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(lcdsim_benchmarks ${sources})
lcdsim_warnings(lcdsim_benchmarks)
target_compile_definitions(lcdsim_benchmarks PRIVATE
  LCDSIM_PROGRAM="$<TARGET_FILE:lcdsim_program>" LCDSIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(lcdsim_benchmarks PRIVATE
  lcdsim::suite lcdsim::models lcdsim::lcdsim benchmark::benchmark
  lcdsim::avr PkgConfig::Avr PkgConfig::Zip)
add_dependencies(lcdsim_benchmarks lcdsim_program)
