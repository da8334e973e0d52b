description: The driver discards the first read, and so adds its dot to the others.
display: sbn1661g-122x32
steps:
  - init
  - {chip: 1, command: 0, data: 0x03}
  - {command: [0, 0xe0], read: {count: 1}}
  - read: {expect: 0x03}
  - {data: 0x0b, command: 0xee}
expect:
  dots: {art: ["#", "#", ".", "#"]}
  findings: []
