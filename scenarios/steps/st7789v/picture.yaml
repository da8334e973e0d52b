description: Reset the module, start it up, and send a PNG over 4-line SPI
display: st7789v-240x320
steps:
  - reset: 10us
  - command: 0x11                # SLPOUT; the host keeps the waits around it
  - {command: 0x3a, data: 0x55}  # COLMOD: 16 bits a pixel
  - command: 0x21                # INVON, which IPS glass needs
  - image: test-card.png
  - command: 0x29                # DISPON last, so that the noise in RAM is never seen
  - wait: 50ms
expect:
  dots: {file: test-card.png, tolerance: 8}  # five bits of red and blue are steps of 8
  figures: {frames-per-second: [8.1, 8.2]}   # 240 x 320 x 16 bits at 10 MHz
  findings: []
