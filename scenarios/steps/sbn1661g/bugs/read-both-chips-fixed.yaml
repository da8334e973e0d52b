description: The driver writes to both chips at once, but reads them one at a time.
display: sbn1661g-122x32
steps:
  - init
  - {chip: 1, data: 0x03}
  - {chip: 2, data: 0x0c}
  - {chip: both, command: 0}
  - {chip: 1, read: {count: 1}}
  - read: {expect: 0x03}
  - {chip: 2, read: {count: 1}}
  - read: {expect: 0x0c}
expect:
  dots: {region: [61, 0, 1, 4], art: [".", ".", "#", "#"]}
  findings: []
