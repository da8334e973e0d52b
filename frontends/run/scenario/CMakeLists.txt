find_package(yaml-cpp REQUIRED)

lcdsim_folder(scenario
  COLD journal.cpp scenario.cpp
  PUBLIC lcdsim::steps lcdsim::capture lcdsim::firmware lcdsim::linux
  PRIVATE yaml-cpp)
