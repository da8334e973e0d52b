description: The driver sets a DDRAM address after defining a glyph.
display: st7066u-16x2
steps:
  - init
  - command: 0x40
  - data: [0x0a, 0x1f, 0x1f, 0x1f, 0x0e, 0x04, 0x00, 0x00]
  - command: 0x80
  - text: Hello ⓪
expect: {text: [Hello ⓪, ""], findings: []}
