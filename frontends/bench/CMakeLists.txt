lcdsim_folder(bench
  SOURCES controls.cpp history.cpp pin_names.cpp session.cpp waveform.cpp
  PUBLIC lcdsim::catalogue lcdsim::files)
