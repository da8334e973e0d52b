lcdsim_folder(scenario
  SOURCES scenario.cpp
  PUBLIC lcdsim::steps lcdsim::capture lcdsim::platforms)
