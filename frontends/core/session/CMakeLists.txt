lcdsim_folder(session
  SOURCES session.cpp
  COLD outcome.cpp
  PUBLIC lcdsim::catalogue lcdsim::files lcdsim::harness)
