description: The first command comes 5 ms after RESET
display: st7789v-240x320
steps:
  - pace: none
  - {reset: 10us, wait: 5ms}
  - command: 0x21
  - {wait: 120ms, command: 0x11}
  - {wait: 5ms, command: 0x29}
  - fill: {colour: red}
expect:
  pixels: {colour: red}
  findings: []
