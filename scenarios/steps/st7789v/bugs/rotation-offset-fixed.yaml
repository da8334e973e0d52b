description: Upside down, the window on 240x240 glass starts at row 80
display: st7789v-240x240
steps:
  - init
  - {command: 0x36, data: 0xc0}  # MADCTL: MY and MX
  - fill: {colour: red, region: [0, 80, 240, 240]}
expect:
  pixels: {colour: red}
  findings: []
