description: Two custom glyphs, checked against a golden image of the dots.
display: st7066u-16x2
steps:
  - init
  - command: 0x40  # glyph 0 starts here, and glyph 1 follows it
  - data: [0x0e, 0x1b, 0x11, 0x11, 0x1f, 0x1f, 0x1f, 0x00]  # a battery
  - data: [0x04, 0x0a, 0x0a, 0x0a, 0x0e, 0x1f, 0x1f, 0x0e]  # a thermometer
  - {command: 0x80, text: ⓪ 50%}
  - {command: 0xc0, text: ① 21.5°C}
expect:
  text: [⓪ 50%, ① 21.5ﾟC]  # the ROM's look-alike for a degree sign
  dots: custom-glyph.png
  findings: []
