lcdsim_folder(rw1063
  SOURCES controller.cpp examples.cpp family.cpp
  PUBLIC lcdsim::character)
