description: Clear ICON RAM, set two icons and switch the icon row on.
display: st7032-16x2
steps:
  - init
  - text: Icons above
  - command: [0x39, 0x40]  # instruction table 1, icon address 0
  - repeat: {times: 16, steps: [data: 0]}  # no reset clears ICON RAM
  - {command: 0x40, data: 0x10}  # segment 1
  - {command: 0x4d, data: 0x1e}  # segments 66 to 69
  - command: 0x5e  # Ion; the same byte holds Bon and the top of the contrast
  - command: [0x38, 0xc0]  # back to table 0, and to DDRAM
  - text: the text
expect:
  text: [Icons above, the text]
  ram: {ICON: {0x00: [0x10, 0], 0x0d: 0x1e}}
  registers: {Ion: 1, IS: 0}
  findings: []
