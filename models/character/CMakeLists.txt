lcdsim_folder(character
  SOURCES controller.cpp core.cpp dot_art.cpp hosts.cpp ports.cpp rom.cpp screen.cpp state.cpp text_watch.cpp
    wake_up.cpp
  COLD examples.cpp vocabulary.cpp
  PUBLIC lcdsim::core)
lcdsim_embed(roms/a00.txt roms/a02.txt roms/rw1063_0a.txt roms/st7032_0d.txt roms/st7066u_0a.txt
  roms/st7066u_0b.txt)
