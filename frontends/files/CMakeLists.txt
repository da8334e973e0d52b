find_package(PNG REQUIRED GLOBAL)
find_package(ZLIB REQUIRED GLOBAL)

lcdsim_folder(files
  SOURCES input.cpp output.cpp png.cpp source.cpp stop.cpp text.cpp
  PUBLIC lcdsim::core
  PRIVATE PNG::PNG ZLIB::ZLIB)
