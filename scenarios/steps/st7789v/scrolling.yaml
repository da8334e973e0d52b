description: Scroll a band between a fixed header and footer, without writing RAM again
display: st7789v-240x320
steps:
  - init
  - fill: {colour: white}
  - fill: {colour: blue, region: [0, 20, 240, 280]}
  - fill: {colour: red, region: [0, 20, 240, 40]}
  - {command: 0x33, data: [0, 20, 0x01, 0x18, 0, 20]}  # VSCRDEF: 20, 280 and 20 rows
  - {command: 0x37, data: [0, 60]}                     # VSCSAD: the band starts with row 60
expect:
  pixels:
    - {colour: white, region: [0, 0, 240, 20]}
    - {colour: blue, region: [0, 20, 240, 240]}
    - {colour: red, region: [0, 260, 240, 40]}  # left at the top, and came back at the bottom
    - {colour: white, region: [0, 300, 240, 20]}
  findings: []
