description: A full-screen update that ignores the scan shows half old and half new for a frame
display: st7789v-240x320
bus: 8080-16
steps:
  - fill: {colour: blue}
  - init
  - wait: 52ms           # the scan is then a third of the way down
  - fill: {colour: red}  # takes 5 ms, and overtakes the scan
  - wait: 5ms            # to the end of that frame
expect:
  pixels:
    - {colour: blue, region: [0, 0, 240, 140], settled: false}
    - {colour: red, region: [0, 260, 240, 60], settled: false}
  findings: [tearing]
