lcdsim_folder(session
  SOURCES controls.cpp session.cpp
  COLD outcome.cpp pin_names.cpp
  PUBLIC lcdsim::catalogue lcdsim::files)
