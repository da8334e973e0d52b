description: CS is tied low and SCL makes one edge too many, so every byte is shifted by a bit
display: st7789v-240x320
steps:
  - spi: {bits: "0", deselect: false}  # the edge as the SPI port starts
  - spi: {command: 0x11, select: false, deselect: false}
  - wait: 5ms
  - spi: {command: [0x21, 0x29, 0x2c], data: [0xfc, 0, 0], select: false, deselect: false}
expect:
  pixels: {colour: black}
  # The chip sees 08h, 90h and 94h for the first three commands.
  findings: [framing, {rule: unknown-command, message: 08h}]
