description: A full-screen update that starts as TE rises stays ahead of the scan
display: st7789v-240x320
bus: 8080-16
steps:
  - fill: {colour: blue}
  - init
  - {command: 0x35, data: 0x00}  # TEON: high during the vertical blanking
  - wait: 42ms
  - edge: {TE: rises}
  - expect: {pixels: {colour: blue, settled: false}}
  - fill: {colour: red}
  - edge: {TE: rises}            # one frame later, all of it is new
expect:
  pixels: {colour: red, settled: false}
  findings: []
