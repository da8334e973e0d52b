description: Sleep Out comes 20 ms after reset, and the next command 1 ms after that
display: st7789v-240x320
steps:
  - pace: none
  - {reset: 10us, wait: 20ms}
  - {command: 0x11, wait: 1ms}
  - command: [0x21, 0x29]
  - {wait: 5ms, fill: {colour: red}}
expect:
  pixels: {colour: red}  # in the model; a real part may lose INVON and DISPON
  findings:
    - {rule: busy, severity: error, count: 2}
    - {rule: sleep-wait, severity: warning}
