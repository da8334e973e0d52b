add_library(lcdsim_mcu INTERFACE)
add_library(lcdsim::mcu ALIAS lcdsim_mcu)
lcdsim_publish(lcdsim_mcu ${CMAKE_CURRENT_SOURCE_DIR} models/mcu/core)
target_link_libraries(lcdsim_mcu INTERFACE lcdsim::board)
