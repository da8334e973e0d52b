lcdsim_folder(st7032
  SOURCES controller.cpp examples.cpp family.cpp
  PUBLIC lcdsim::character)
