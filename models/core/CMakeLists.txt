lcdsim_folder(core
  SOURCES bus.cpp edge_queue.cpp host.cpp pin_target.cpp scan_state.cpp state.cpp tracer.cpp
  COLD causes.cpp contrast.cpp device.cpp display_options.cpp example.cpp family.cpp glass.cpp levels.cpp
    module_checks.cpp plugin.cpp registry.cpp rewording.cpp routines.cpp rulebook.cpp setup.cpp slopes.cpp verdict.cpp
  PUBLIC lcdsim::parallel lcdsim::spi lcdsim::i2c lcdsim::rgb)

# An object of its own, so that a test can link another table in its place.
set_source_files_properties(display_options.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
