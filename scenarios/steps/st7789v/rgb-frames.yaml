description: Set the chip up over 3-line SPI, then stream frames over the 18-bit RGB interface
display: st7789v-240x320
bus: spi3
steps:
  - command: [0x11, 0x21]                 # SLPOUT, INVON
  - {command: 0x3a, data: 0x66}           # COLMOD: 18 bits a pixel
  - {command: 0xb1, data: [0x40, 8, 20]}  # RGBCTRL: DE mode, through RAM
  - {command: 0xb0, data: [0x11, 0xf0]}   # RAMCTRL: pixels and timing come from the RGB pins
  - command: 0x29
  - timing: {tCYCD: 143ns}                # 7 MHz
  - rgb: {image: test-card.png, frames: 3, hsync: 10, hback: 10, hfront: 38, vsync: 4, vback: 4, vfront: 8}
expect:
  dots: {file: test-card.png, tolerance: 4, settled: false}
  findings: []
