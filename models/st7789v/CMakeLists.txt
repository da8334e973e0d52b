lcdsim_folder(st7789v
  SOURCES commands.cpp controller.cpp display_checks.cpp display_path.cpp frame_memory.cpp gamma.cpp host.cpp
    panel.cpp pixel_count.cpp pixels.cpp ram_writer.cpp readback.cpp registers.cpp replies.cpp
    rgb_input.cpp rgb_port.cpp scan.cpp setting_checks.cpp state.cpp transcript.cpp waits.cpp
  COLD examples.cpp family.cpp straps.cpp throughput.cpp
  PUBLIC lcdsim::core)
