description: 240x240 glass is turned upside down without its offset, which leaves 80 rows of noise
display: st7789v-240x240
steps:
  - init
  - {command: 0x36, data: 0xc0}  # MADCTL: MY and MX
  - fill: {colour: red, region: [0, 0, 240, 240]}
expect:
  pixels: {colour: red, region: [0, 80, 240, 160]}
  findings: [{rule: off-glass, message: "19200 pixels were written outside the glass, and 19200 on it never were"}]
