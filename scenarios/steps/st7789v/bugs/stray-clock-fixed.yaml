description: SCL has its idle level before the first transfer, so CS can stay low
display: st7789v-240x320
steps:
  - spi: {command: 0x11, deselect: false}
  - wait: 5ms
  - spi: {command: [0x21, 0x29, 0x2c], data: [0xfc, 0, 0], select: false, deselect: false}
expect:
  pixels: {colour: red, region: [0, 0]}
  findings: []
