description: A module behind a PCF8574A backpack at 3Fh, driven by steps and by raw I2C bytes.
display: hd44780-16x2
bus: pcf8574
options: {address: 0x3f}
steps:
  - init
  - text: Hello
  # '!' is 21h. Each byte is a nibble, then backlight, E, R/W and RS.
  - i2c: {address: 0x3f, write: [0x29, 0x2d, 0x29, 0x19, 0x1d, 0x19], ack: true}
  - expect: {registers: {backlight: 1}}
  - backlight: false
expect:
  text: [Hello!, ""]
  registers: {backlight: 0}
  findings: []
