description: The driver goes back to instruction table 0 before it defines a glyph.
display: st7032-16x2
vdd: 3
steps:
  - wait: 40ms
  - command: [0x38, 0x39, 0x14, 0x74, 0x54, 0x6f, 0x0c, 0x01]
  - command: [0x38, 0x50]  # IS = 0, then the address of glyph 2
  - data: [0x00, 0x0a, 0x1f, 0x1f, 0x0e, 0x04, 0x00, 0x00]
  - {command: 0xc0, data: 2}
expect:
  text: ["", ②]
  dots:
    region: [0, 9, 5, 5]
    art: [".#.#.", "#####", "#####", ".###.", "..#.."]
  findings: []
