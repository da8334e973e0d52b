description: Commands follow RESET after 1 ms; the model executes them, but a real part may not
display: st7789v-240x320
steps:
  - pace: none
  - {reset: 10us, wait: 1ms}
  - command: 0x21
  - {wait: 120ms, command: 0x11}
  - {wait: 5ms, command: 0x29}
  - fill: {colour: red}
expect:
  pixels: {colour: red}
  findings: [{rule: tRT, severity: error, message: it must wait 5 ms}]
