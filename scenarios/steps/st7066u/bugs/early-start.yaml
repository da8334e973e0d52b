description: The driver starts during the power-on reset, so its start-up is lost and the glass stays blank.
display: st7066u-16x2
steps:
  - wait: 15ms  # enough for an HD44780U
  - command: [0x38, 0x0c, 0x01]
  - wait: 100ms
  - text: Hello
expect:
  text: ["", ""]
  registers: {D: 0, N: 0}
  findings: [{rule: power-on, count: 3}, display-off]
