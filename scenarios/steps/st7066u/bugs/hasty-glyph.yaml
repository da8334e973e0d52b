description: The driver loads a glyph with no pause between bytes, so only its top row arrives.
display: st7066u-16x2
steps:
  - init
  - command: 0x40
  - wait: 100us
  - pace: none
  - data: [0x0a, 0x1f, 0x1f, 0x1f, 0x0e, 0x04, 0x00, 0x00]  # a heart
  - pace: wait
  - command: 0x80
  - data: 0
expect:
  dots: {art: [".#.#."]}  # and below it, the noise that CGRAM starts with
  findings: [{rule: busy, count: 7}, undefined-glyph]
