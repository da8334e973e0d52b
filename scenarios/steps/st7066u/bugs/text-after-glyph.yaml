description: The driver prints straight after defining a glyph, so the text lands in CGRAM.
display: st7066u-16x2
steps:
  - init
  - command: 0x40
  - data: [0x0a, 0x1f, 0x1f, 0x1f, 0x0e, 0x04, 0x00, 0x00]
  - text: Hello
expect:
  text: ["", ""]
  ram: {CGRAM: {8: [0x48, 0x65, 0x6c, 0x6c, 0x6f]}}
  findings: [text-in-cgram]
