description: The smallest useful scenario, on the 8-bit bus.
display: st7066u-16x2
steps:
  - wait: 40ms
  - command: [0x38, 0x0c, 0x01]  # two lines, display on, clear
  - text: Hello
  - expect: {text: [Hello, ""], findings: []}
