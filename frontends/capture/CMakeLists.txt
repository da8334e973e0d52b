pkg_check_modules(Zip REQUIRED IMPORTED_TARGET GLOBAL libzip)

lcdsim_folder(capture
  SOURCES csv.cpp csv_lines.cpp reader.cpp replay.cpp routing.cpp sigrok.cpp times.cpp
    unnamed_channels.cpp vcd.cpp
  PUBLIC lcdsim::bench
  PRIVATE lcdsim::wiring PkgConfig::Zip)
