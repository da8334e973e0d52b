description: The driver waits out the power-on reset.
display: st7066u-16x2
steps:
  - wait: 40ms
  - command: [0x38, 0x0c, 0x01]
  - wait: 100ms
  - text: Hello
expect: {text: [Hello, ""], findings: []}
