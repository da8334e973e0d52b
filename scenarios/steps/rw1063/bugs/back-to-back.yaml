description: The driver sends SPI bytes back to back, and most of them are lost.
display: rw1063-8x2
steps:
  - init
  - wait: 100us
  - timing: {tSCYC: 1us}  # 1 MHz, so a byte takes 8 us; a write takes 48 us
  - spi: {data: [0x41, 0x42, 0x43, 0x44, 0x45, 0x46, 0x47, 0x48]}  # ABCDEFGH
expect:
  text: [AG, ""]
  findings: [{rule: busy, severity: error, count: 6}]
