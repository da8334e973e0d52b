find_package(PNG REQUIRED GLOBAL)
find_package(ZLIB REQUIRED GLOBAL)
# Its CMake target has another name in each version.
find_path(LCDSIM_UTFCPP utf8.h PATH_SUFFIXES utf8cpp REQUIRED)

lcdsim_folder(files
  SOURCES input.cpp png.cpp byte_stream.cpp stop.cpp text.cpp
  COLD installed.cpp output.cpp
  PUBLIC lcdsim::core
  PRIVATE PNG::PNG ZLIB::ZLIB ${CMAKE_DL_LIBS})
target_include_directories(${folder_code} SYSTEM PRIVATE ${LCDSIM_UTFCPP})

file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
target_compile_definitions(${folder_code} PRIVATE LCDSIM_BIN_TO_LIB="${bin_to_lib}")
