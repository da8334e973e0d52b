lcdsim_folder(adapters
  SOURCES backpack.cpp i2c_backpack.cpp pcf8574.cpp port_wiring.cpp
  PUBLIC lcdsim::core)
