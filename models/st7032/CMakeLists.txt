lcdsim_folder(st7032
  SOURCES controller.cpp drive_watch.cpp
  COLD examples.cpp family.cpp
  PUBLIC lcdsim::character)
