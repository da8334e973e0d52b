description: The driver waits after Clear for as long as the slowest part needs.
display: st7032-16x2
osc: slow
steps:
  - init
  - wait: 2ms
  - timing: {fSCL: 10us}
  - i2c: {address: 0x3e, write: [0x00, 0x01], ack: true}
  - wait: 1.08ms
  - pace: none
  - text: Hello
expect:
  text: [Hello, ""]
  findings: []
