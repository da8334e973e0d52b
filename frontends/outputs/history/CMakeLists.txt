pkg_check_modules(Zstd REQUIRED IMPORTED_TARGET GLOBAL libzstd)

lcdsim_folder(history
  SOURCES compressed.cpp history.cpp player.cpp snapshot.cpp tape.cpp traffic.cpp
  COLD waveform.cpp
  PUBLIC lcdsim::session
  PRIVATE PkgConfig::Zstd)
