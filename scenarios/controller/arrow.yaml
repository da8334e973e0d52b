description: Run with `lcdsim run --plugin libtoy.so arrow.yaml`.
display: toy-8x8
steps:
  - init
  - {command: 1, data: [0x18, 0x3c, 0x7e]}
  - clock: 2MHz
  - command: 9
expect:
  dots:
    art: ["........", "...##...", "..####..", ".######.", "........"]
  findings: [tCYC, row]
