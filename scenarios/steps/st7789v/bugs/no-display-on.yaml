description: The driver never switches the display on, so the glass stays black
display: st7789v-240x320
steps:
  - command: [0x11, 0x21]  # SLPOUT, INVON
  - fill: {colour: red}
expect:
  pixels: {colour: black}
  findings: [{rule: blank, message: the display is off}]
