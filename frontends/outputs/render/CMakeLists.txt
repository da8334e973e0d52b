find_package(GIF REQUIRED GLOBAL)

lcdsim_folder(render
  SOURCES animation.cpp gif.cpp photograph.cpp pixel_response.cpp recorder.cpp renderer.cpp
  PUBLIC lcdsim::history
  PRIVATE GIF::GIF)
