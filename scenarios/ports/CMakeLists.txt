cmake_minimum_required(VERSION 3.25)
project(ports_example C)

if(NOT TARGET lcdsim::pico)
  find_package(lcdsim REQUIRED)
endif()

# Each firmware is as it would be on its chip. Its board.c is all that is added for lcdsim.
foreach(platform pico esp_idf stm32_hal)
  add_executable(${platform}_firmware ${platform}/main.c ${platform}/board.c)
  target_compile_options(${platform}_firmware PRIVATE -g)
  target_link_libraries(${platform}_firmware PRIVATE lcdsim::${platform})
endforeach()

add_executable(stm32_hal_firmware_hasty stm32_hal/main.c stm32_hal/board.c)
target_compile_options(stm32_hal_firmware_hasty PRIVATE -g -DHASTY)
target_link_libraries(stm32_hal_firmware_hasty PRIVATE lcdsim::stm32_hal)
