description: The driver defines a glyph with IS = 1, which switches the booster off instead.
display: st7032-16x2
vdd: 3
steps:
  - wait: 40ms
  - command: [0x38, 0x39, 0x14, 0x74, 0x54, 0x6f, 0x0c, 0x01]  # the sheet's listing leaves IS = 1
  - command: 0x50  # meant as the address of glyph 2
  - data: [0x00, 0x0a, 0x1f, 0x1f, 0x0e, 0x04, 0x00, 0x00]
  - {command: 0xc0, data: 2}
expect:
  ram: {DDRAM: {0x00: [0x00, 0x0a, 0x1f, 0x1f, 0x0e, 0x04, 0x00, 0x00]}}  # the rows became text
  text: [~, ②]
  registers: {Bon: 0}
  figures: {drive-volts: 3}
  findings: [{rule: instruction-table, message: 50h}, contrast, undefined-glyph]
