find_package(yaml-cpp REQUIRED)

lcdsim_folder(steps
  COLD bus_steps.cpp console.cpp diffs.cpp expectations.cpp input_steps.cpp messages.cpp
    node.cpp pictures.cpp steps.cpp
  PUBLIC lcdsim::report
  PRIVATE yaml-cpp)
