lcdsim_folder(bus_core
  SOURCES driver.cpp error.cpp names.cpp pins.cpp spike_filter.cpp units.cpp
  PUBLIC fmt::fmt)
