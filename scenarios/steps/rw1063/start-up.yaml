description: The MC20805A6W sheet's start-up code, with the waits that it leaves out.
display: MC20805A6W
steps:
  - wait: 40ms
  - pace: 48us
  - command: 0x38  # 8 bits, two lines, 5x8 dots
  - command: 0x0c  # display on, no cursor
  - command: 0x06  # count up, no shift
  - text: RW1063
  - {command: 0xc0, text: over SPI}
expect:
  text: [RW1063, over SPI]
  findings: []
