description: The host starts with 3, 3, 3, 2, which finds the phase again after a restart.
display: st7066u-16x2
steps:
  - timing: {tC: 100us}  # a driver that pauses after every pulse
  - init: 4
  - text: Old
  - nibble: 8   # the watchdog bites here
  - wait: 50ms
  - {nibble: 3, wait: 4.1ms}
  - {nibble: 3, wait: 100us}
  - nibble: [3, 2]
  - command: [0x28, 0x0c, 0x01, 0x06]
  - text: Hello
expect: {text: [Hello, ""], findings: []}
