if(NOT LCDSIM_FIRMWARE)
  lcdsim_folder(platforms SOURCES stub.cpp PUBLIC lcdsim::bench)
  lcdsim_publish(lcdsim_platforms ${PROJECT_SOURCE_DIR}/frontends/firmware/request.hpp
    frontends/firmware/request.hpp)
  return()
endif()

lcdsim_folder(platforms
  SOURCES platforms.cpp
  PUBLIC lcdsim::firmware
  PRIVATE lcdsim::avr)
