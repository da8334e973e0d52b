lcdsim_folder(bench
  SOURCES controls.cpp pin_names.cpp session.cpp
  PUBLIC lcdsim::catalogue lcdsim::files)
