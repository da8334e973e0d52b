if(NOT LCDSIM_FIRMWARE)
  lcdsim_folder(platforms SOURCES stub.cpp PUBLIC lcdsim::session)
  foreach(header frontends/sources/firmware/cpu_speed.hpp frontends/sources/firmware/request.hpp)
    lcdsim_publish(lcdsim_platforms ${PROJECT_SOURCE_DIR}/${header} ${header})
  endforeach()
  return()
endif()

lcdsim_folder(platforms
  COLD platforms.cpp
  PUBLIC lcdsim::firmware
  PRIVATE lcdsim::avr lcdsim::stm32)
