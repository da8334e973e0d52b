description: The host restarts after half a byte and skips 3, 3, 3, 2, so every later byte is mispaired.
display: st7066u-16x2
steps:
  - timing: {tC: 100us}  # a driver that pauses after every pulse
  - init: 4
  - text: Old
  - nibble: 8   # the watchdog bites here
  - wait: 50ms
  - command: [0x28, 0x0c, 0x01, 0x06]  # taken as 82h, 80h, C0h, 10h
  - text: Hello                        # taken as 64h, 86h, 56h, C6h, C6h
expect:
  text: [Old, " Vﾆﾆ"]
  findings: [mispaired-nibbles]
