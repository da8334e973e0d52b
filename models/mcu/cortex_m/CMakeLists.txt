lcdsim_folder(cortex_m
  SOURCES cpu.cpp decoder.cpp dsp.cpp exceptions.cpp floating_point.cpp fpu.cpp
    system_control.cpp thumb16.cpp thumb32.cpp unwinder.cpp
  PUBLIC lcdsim::mcu
  PRIVATE PkgConfig::Dwarf)
