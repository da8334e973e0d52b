description: The driver takes the acknowledge of Clear for "ready", and loses the start of its text.
display: st7032-16x2
steps:
  - init
  - wait: 2ms
  - timing: {fSCL: 10us}  # 100 kHz, so a byte takes 90 us
  - i2c: {address: 0x3e, write: [0x00, 0x01], ack: true}
  - pace: none
  - text: Hello  # a transfer of 280 us for each character; Clear takes 760 us
expect:
  text: [llo, ""]
  findings: [{rule: busy, severity: error, count: 2, message: Clear Display}]
