lcdsim_folder(st7066u
  SOURCES controller.cpp examples.cpp family.cpp
  PUBLIC lcdsim::character)
