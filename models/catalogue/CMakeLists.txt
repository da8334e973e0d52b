list(TRANSFORM controllers PREPEND lcdsim::)
lcdsim_folder(catalogue
  SOURCES catalogue.cpp
  PUBLIC lcdsim::core
  PRIVATE ${controllers} lcdsim::adapters)
