lcdsim_folder(stm32
  SOURCES dma.cpp dma_controllers.cpp exti.cpp fsmc.cpp fsmc_pins.cpp gpio.cpp i2c.cpp machine.cpp ports.cpp soc.cpp spi.cpp
    timer.cpp usart.cpp
  COLD adc.cpp chip.cpp chips_f1.cpp chips_f4.cpp rcc.cpp
  PUBLIC lcdsim::cortex_m)
