description: The driver adds a dot to a byte that it read without a dummy read, and wipes the others.
display: sbn1661g-122x32
steps:
  - init
  - {chip: 1, command: 0, data: 0x03}
  - {command: [0, 0xe0], read: {expect: 0x00}}  # the latch, and not the 03h in RAM
  - {data: 0x08, command: 0xee}  # what was read, with bit 3 set
expect:
  dots: {art: [".", ".", ".", "#"]}
  findings: [{rule: dummy-read, severity: warning}]
