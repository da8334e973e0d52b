find_package(GIF REQUIRED GLOBAL)

lcdsim_folder(render
  SOURCES animation.cpp pixel_response.cpp renderer.cpp
  PUBLIC lcdsim::bench
  PRIVATE GIF::GIF)
