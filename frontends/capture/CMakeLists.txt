find_package(nlohmann_json 3 REQUIRED)
pkg_check_modules(Zip REQUIRED IMPORTED_TARGET GLOBAL libzip)

lcdsim_folder(capture
  SOURCES archive.cpp csv.cpp csv_lines.cpp decoded_i2c.cpp dsview.cpp formats.cpp i2c_edges.cpp
    reader.cpp replay.cpp routing.cpp saleae.cpp sample_grid.cpp sigrok.cpp times.cpp tracks.cpp
    unnamed_channels.cpp vcd.cpp vivado.cpp
  PUBLIC lcdsim::bench
  PRIVATE lcdsim::wiring nlohmann_json::nlohmann_json PkgConfig::Zip)
