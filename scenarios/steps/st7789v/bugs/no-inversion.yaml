description: Without INVON, IPS glass shows red as cyan
display: st7789v-240x320
steps:
  - command: [0x11, 0x29]  # SLPOUT, DISPON
  - fill: {colour: red}
expect:
  pixels: {colour: cyan}
  findings: [negative]
