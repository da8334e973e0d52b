description: The driver never wakes the chip, so the glass stays black
display: st7789v-240x320
steps:
  - command: [0x21, 0x29]  # INVON, DISPON
  - fill: {colour: red}
expect:
  pixels: {colour: black}
  findings: [{rule: blank, message: the chip is asleep}]
