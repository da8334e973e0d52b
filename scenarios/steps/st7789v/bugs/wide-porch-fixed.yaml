description: Porches that fit, and longer lines, give 34 Hz
display: st7789v-240x320
steps:
  - init
  - {command: 0xb2, data: [37, 37, 0x00, 0x33, 0x33]}  # PORCTRL
  - {command: 0xc6, data: 0x1f}                        # FRCTRL2
  - fill: {colour: red}
expect:
  pixels: {colour: red}
  figures: {refresh-hz: [34.0, 34.1]}  # 320 + 37 + 37 lines of 74.6 us
  findings: []
