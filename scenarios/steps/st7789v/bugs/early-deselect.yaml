description: CS rises while the last byte is still in the shift register, so the last pixel is lost
display: st7789v-240x320
steps:
  - init
  - fill: {colour: blue, region: [0, 0, 2, 1]}
  - spi: {command: 0x2c, data: [0xf8, 0x00, 0xf8], bits: "000"}
expect:
  pixels:
    - {colour: red, region: [0, 0]}
    - {colour: blue, region: [1, 0]}
  findings: [{rule: partial-word, message: after 3 of 8 bits}]
