description: The driver leaves R/W high after polling, so its write is a read that fights the display.
display: st7066u-16x2
steps:
  - init
  - command: 0x80
  - poll
  - {pins: {RS: 1, DB: 0x48}, wait: 1us}  # 'H', with R/W still 1
  - {pins: {E: 1}, wait: 1us}
  - {pins: {E: 0}, wait: 1us}
  - text: ello
expect:
  text: [" ello", ""]  # the read stepped the address
  findings: [contention]
