description: The driver waits after each row of a glyph, as after any other data.
display: st7066u-16x2
steps:
  - init
  - command: 0x40
  - pace: 65us
  - data: [0x0a, 0x1f, 0x1f, 0x1f, 0x0e, 0x04, 0x00, 0x00]  # a heart
  - command: 0x80
  - data: 0
expect:
  dots:
    art: [".#.#.",
          "#####",
          "#####",
          "#####",
          ".###.",
          "..#..",
          ".....",
          "....."]
  findings: []
