lcdsim_folder(systemc
  SOURCES bus_master.cpp byte_targets.cpp display_module.cpp master_pins.cpp pin_port.cpp reporter.cpp
    socket.cpp traces.cpp transport.cpp words.cpp
  PUBLIC lcdsim::core PkgConfig::SystemC)
target_compile_definitions(lcdsim_systemc PUBLIC SC_INCLUDE_DYNAMIC_PROCESSES)
