description: Sitronix's own 4-bit start-up, which needs the second and third nibbles close together.
display: st7066u-16x2
steps:
  - wait: 40ms
  - nibble: 3
  - command: [0x28, 0x28]  # the first 2 selects four bits, and the 8 after it is ignored
  - command: [0x0c, 0x01, 0x06]
  - text: Hello
expect:
  text: [Hello, ""]
  findings: [{rule: four-bit-entry, severity: note}]
