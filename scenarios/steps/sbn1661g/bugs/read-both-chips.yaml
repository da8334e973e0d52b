description: The driver reads with E1 and E2 both high, so two chips drive the bus.
display: sbn1661g-122x32
steps:
  - init
  - {chip: 1, data: 0x03}
  - {chip: 2, data: 0x0c}
  - {chip: both, command: 0, read: {count: 2}}
expect:
  dots: {region: [61, 0, 1, 4], art: [".", ".", "#", "#"]}  # the glass gives no sign of it
  findings: [{rule: contention, severity: error, message: both chips}]
