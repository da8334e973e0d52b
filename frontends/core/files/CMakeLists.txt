find_package(PNG REQUIRED GLOBAL)
find_package(ZLIB REQUIRED GLOBAL)

lcdsim_folder(files
  SOURCES input.cpp png.cpp byte_stream.cpp stop.cpp text.cpp
  COLD installed.cpp output.cpp
  PUBLIC lcdsim::core
  PRIVATE PNG::PNG ZLIB::ZLIB ${CMAKE_DL_LIBS})

file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
target_compile_definitions(${folder_code} PRIVATE LCDSIM_BIN_TO_LIB="${bin_to_lib}")
