description: Hitachi's start-up on four data lines, and all four rows of a 20x4 module.
display: hd44780-20x4
steps:
  - wait: 40ms
  - {nibble: 3, wait: 4.1ms}  # three of these reach 8-bit mode from any state
  - {nibble: 3, wait: 100us}
  - nibble: [3, 2]
  - command: [0x28, 0x08, 0x01, 0x06, 0x0c]  # two lines, off, clear, count up, on
  - {command: 0x80, text: Row 1 is at 00h}
  - {command: 0xc0, text: Row 2 is at 40h}
  - {command: 0x94, text: Row 3 is at 14h}
  - {command: 0xd4, text: Row 4 is at 54h}
expect:
  text: [Row 1 is at 00h, Row 2 is at 40h, Row 3 is at 14h, Row 4 is at 54h]
  findings: []
