lcdsim_folder(parallel
  SOURCES strobe_master.cpp strobe_receiver.cpp
  PUBLIC lcdsim::checks)
