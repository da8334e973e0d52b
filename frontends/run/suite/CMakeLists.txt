lcdsim_folder(suite
  SOURCES testbench.cpp
  COLD run.cpp selection.cpp shared_files.cpp suite.cpp
  PUBLIC lcdsim::scenario lcdsim::viewer
  PRIVATE lcdsim::systemc)
