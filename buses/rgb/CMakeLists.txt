lcdsim_folder(rgb
  SOURCES rgb_master.cpp rgb_receiver.cpp
  PUBLIC lcdsim::checks)
