set(naming_header ${PROJECT_BINARY_DIR}/include/lcdsim_board)

# Declares lcdsim::`name`: the calls of a platform on the C API. Each of HEADERS, as the platform's
# drivers include it, stands for the one header of the folder `name`.
function(lcdsim_port name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;HEADERS")
  set(target lcdsim_${name})
  list(TRANSFORM arg_SOURCES PREPEND ${name}/)
  # Shared, so that a C program needs no C++ linker.
  add_library(${target} SHARED ${arg_SOURCES} $<TARGET_OBJECTS:lcdsim_ports>)
  add_library(lcdsim::${name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name} VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} INSTALL_RPATH $ORIGIN)
  lcdsim_warnings(${target})
  target_link_libraries(${target} PUBLIC lcdsim::lcdsim)
  target_include_directories(${target} PRIVATE ${naming_header})

  set(root ${PROJECT_BINARY_DIR}/ports/${name})
  foreach(header IN LISTS arg_HEADERS)
    set(text "#include <lcdsim/${name}.h>\n")
    if(header MATCHES "^stm32f[013]xx")
      string(PREPEND text "#define LCDSIM_STM32_HAS_SLOW_HSI\n")
    endif()
    file(CONFIGURE OUTPUT ${root}/${header} CONTENT "${text}")
  endforeach()
  lcdsim_publish(lcdsim_lcdsim ${CMAKE_CURRENT_SOURCE_DIR}/${name}/${name}.h ${name}.h)
  target_include_directories(${target} INTERFACE
    $<BUILD_INTERFACE:${root}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/lcdsim/ports/${name}>)
endfunction()

lcdsim_publish(lcdsim_lcdsim ${CMAKE_CURRENT_SOURCE_DIR}/board.h board.h)
add_library(lcdsim_ports OBJECT i2c_bus.cpp mcu.cpp)
lcdsim_warnings(lcdsim_ports)
target_link_libraries(lcdsim_ports PUBLIC lcdsim::lcdsim)
target_include_directories(lcdsim_ports PRIVATE ${naming_header})

lcdsim_port(pico
  SOURCES dma.cpp gpio.cpp i2c.cpp spi.cpp time.cpp
  HEADERS pico.h pico/binary_info.h pico/stdio.h pico/stdlib.h pico/time.h pico/types.h
    hardware/clocks.h hardware/dma.h hardware/gpio.h hardware/i2c.h hardware/irq.h hardware/pwm.h
    hardware/spi.h hardware/sync.h hardware/timer.h)

lcdsim_port(esp_idf
  SOURCES gpio.cpp i2c.cpp lcd.cpp spi.cpp system.cpp tasks.cpp
  HEADERS sdkconfig.h esp_attr.h esp_check.h esp_compiler.h esp_err.h esp_heap_caps.h
    esp_idf_version.h esp_log.h esp_rom_gpio.h esp_rom_sys.h esp_system.h esp_timer.h esp_types.h
    esp_lcd_io_i80.h esp_lcd_io_spi.h esp_lcd_panel_commands.h esp_lcd_panel_dev.h
    esp_lcd_panel_interface.h esp_lcd_panel_io.h esp_lcd_panel_io_interface.h esp_lcd_panel_ops.h
    esp_lcd_panel_st7789.h esp_lcd_panel_vendor.h esp_lcd_types.h
    driver/gpio.h driver/i2c.h driver/i2c_master.h driver/ledc.h driver/spi_common.h
    driver/spi_master.h freertos/FreeRTOS.h freertos/queue.h freertos/semphr.h freertos/task.h
    hal/gpio_types.h hal/spi_types.h rom/ets_sys.h esp32/rom/ets_sys.h)

foreach(part drivers lcd system)
  lcdsim_publish(lcdsim_lcdsim ${CMAKE_CURRENT_SOURCE_DIR}/esp_idf/${part}.h esp_idf/${part}.h)
endforeach()

foreach(family f0 f1 f2 f3 f4 f7 g0 g4 h7 l0 l1 l4)
  list(APPEND stm32_headers stm32${family}xx.h stm32${family}xx_hal.h)
  foreach(part def dma gpio i2c spi tim)
    list(APPEND stm32_headers stm32${family}xx_hal_${part}.h)
  endforeach()
endforeach()
lcdsim_port(stm32_hal SOURCES clocks.cpp gpio.cpp i2c.cpp spi.cpp uart.cpp
  HEADERS ${stm32_headers})
