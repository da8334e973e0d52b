description: Porches of 140 lines, meant to give 34 Hz, do not fit their 7-bit fields
display: st7789v-240x320
steps:
  - init
  - {command: 0xb2, data: [140, 140, 0x00, 0x33, 0x33]}  # PORCTRL
  - fill: {colour: red}
expect:
  pixels: {colour: red}
  figures: {refresh-hz: [59.3, 59.4]}  # 320 + 12 + 12 lines of 49 us
  findings: [{rule: parameter, count: 2, message: 0Ch took effect}]
