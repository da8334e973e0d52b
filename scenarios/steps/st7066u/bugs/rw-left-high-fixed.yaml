description: The driver lowers R/W after polling, before it drives the bus.
display: st7066u-16x2
steps:
  - init
  - command: 0x80
  - poll
  - {pins: {RW: 0, RS: 1, DB: 0x48}, wait: 1us}  # 'H'
  - {pins: {E: 1}, wait: 1us}
  - {pins: {E: 0}, wait: 1us}
  - text: ello
expect: {text: [Hello, ""], findings: []}
