lcdsim_folder(wiring
  SOURCES parallel.cpp search.cpp serial.cpp wiring.cpp
  PUBLIC lcdsim::core)
