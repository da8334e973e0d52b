description: The driver sends the 5 V contrast values on a 3.3 V supply, so the glass is faint.
display: st7032-16x2
vdd: 3.3
steps:
  - wait: 40ms
  - command: [0x38, 0x39, 0x14]
  - command: [0x79, 0x50, 0x6c]  # contrast 9, booster off, gain 2
  - command: [0x0c, 0x01]
  - text: Hello
expect:
  text: [Hello, ""]
  figures: {drive-volts: [2.96, 2.98]}  # 2 x 3.3 V x 45 / 100, for glass that needs 4.5 V
  findings: [{rule: contrast, severity: warning, message: 2.97 V}]
