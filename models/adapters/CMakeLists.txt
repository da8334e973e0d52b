lcdsim_folder(adapters
  SOURCES backpack.cpp hc595.cpp i2c_backpack.cpp mcp23008.cpp pcf8574.cpp port_wiring.cpp
  PUBLIC lcdsim::core)
