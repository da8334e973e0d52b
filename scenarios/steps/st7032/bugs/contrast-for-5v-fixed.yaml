description: The driver switches the booster on, and picks a contrast for 3.3 V.
display: st7032-16x2
vdd: 3.3
steps:
  - wait: 40ms
  - command: [0x38, 0x39, 0x14]
  - command: [0x70, 0x56, 0x6c]  # contrast 32, booster on, gain 2
  - command: [0x0c, 0x01]
  - text: Hello
expect:
  text: [Hello, ""]
  figures: {drive-volts: [4.48, 4.5]}  # 2 x 3.3 V x 68 / 100
  findings: []
