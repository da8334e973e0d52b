description: CS rises after the last bit
display: st7789v-240x320
steps:
  - init
  - fill: {colour: blue, region: [0, 0, 2, 1]}
  - spi: {command: 0x2c, data: [0xf8, 0x00, 0xf8, 0x00]}
expect:
  pixels: {colour: red, region: [0, 0, 2, 1]}
  findings: []
