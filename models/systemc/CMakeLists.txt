lcdsim_folder(systemc
  SOURCES display_module.cpp socket.cpp transport.cpp
  PUBLIC lcdsim::core PkgConfig::SystemC)
target_compile_definitions(lcdsim_systemc PUBLIC SC_INCLUDE_DYNAMIC_PROCESSES)
