description: A bare RW1063 on I2C, with an instruction and text in one transfer.
display: rw1063-8x2
bus: i2c
limits: chip
osc: slow
options: {address: 0x3d}
steps:
  - wait: 40ms
  - timing: {fSCL: 10us}  # at 100 kHz only Clear and Home need a wait
  - i2c: {address: 0x3d, write: [0x00, 0x38, 0x0c, 0x01], ack: true}  # 00h: instructions follow
  - wait: 1.08ms
  - i2c: {address: 0x3d, write: [0x80, 0xc3, 0x40, 0x48, 0x69]}  # 80h: one instruction; 40h: data
expect:
  text: ["", "   Hi"]
  findings: []
