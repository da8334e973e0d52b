lcdsim_folder(i2c
  SOURCES i2c_master.cpp i2c_receiver.cpp
  PUBLIC lcdsim::checks)
