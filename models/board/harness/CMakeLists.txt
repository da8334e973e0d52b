lcdsim_folder(harness
  SOURCES display_load.cpp
  COLD pin_map.cpp pin_names.cpp
  PUBLIC lcdsim::board lcdsim::core)
