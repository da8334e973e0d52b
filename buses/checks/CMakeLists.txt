lcdsim_folder(checks
  SOURCES checker.cpp limits.cpp meters.cpp observers.cpp pin_watch.cpp read_window.cpp
    reset_pulses.cpp timing.cpp waiver.cpp wires.cpp
  PUBLIC lcdsim::bus_core)
