description: Display On shows what is in RAM
display: st7789v-240x320
steps:
  - command: [0x11, 0x21, 0x29]  # SLPOUT, INVON, DISPON
  - fill: {colour: red}
expect:
  pixels: {colour: red}
  findings: []
