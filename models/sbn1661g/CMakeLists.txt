lcdsim_folder(sbn1661g
  SOURCES chip.cpp controller.cpp examples.cpp family.cpp frame_clock.cpp state.cpp
  PUBLIC lcdsim::core)
