lcdsim_folder(board
  SOURCES board.cpp board_controls.cpp i2c_devices.cpp line.cpp touch_panel.cpp
  PUBLIC lcdsim::buses)
add_subdirectory(harness)
