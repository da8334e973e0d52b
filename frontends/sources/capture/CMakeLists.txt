find_package(nlohmann_json 3 REQUIRED)
pkg_check_modules(Zip REQUIRED IMPORTED_TARGET GLOBAL libzip)

lcdsim_folder(capture
  SOURCES analogue_line.cpp comparators.cpp csv.cpp csv_lines.cpp decoded_i2c.cpp dsview.cpp reader.cpp
    replay.cpp saleae.cpp sample_grid.cpp sigrok.cpp times.cpp tracks.cpp vcd.cpp vivado.cpp
  COLD archive.cpp formats.cpp routing.cpp saleae_meta.cpp scope_tables.cpp unnamed_channels.cpp
  PUBLIC lcdsim::session
  PRIVATE lcdsim::wiring nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})

# libzip is loaded when it is needed, by its soname.
file(REAL_PATH ${pkgcfg_lib_Zip_zip} libzip)
string(REGEX MATCH "libzip\\.so\\.([0-9]+)" soname ${libzip})
set(LCDSIM_LIBZIP_PACKAGE libzip${CMAKE_MATCH_1} CACHE INTERNAL "")
target_compile_definitions(lcdsim_capture PUBLIC LCDSIM_LIBZIP="${soname}")
target_include_directories(lcdsim_capture SYSTEM PUBLIC ${Zip_INCLUDE_DIRS})
