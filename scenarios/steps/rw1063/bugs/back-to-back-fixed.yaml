description: The driver pauses after each SPI byte for as long as the slowest part needs.
display: rw1063-8x2
osc: slow
steps:
  - init
  - timing: {tSCYC: 1us}
  - pace: 70us
  - text: ABCDEFGH
expect:
  text: [ABCDEFGH, ""]
  findings: []
