lcdsim_folder(suite
  SOURCES bench.cpp run.cpp selection.cpp suite.cpp
  PUBLIC lcdsim::scenario lcdsim::viewer
  PRIVATE lcdsim::systemc)
