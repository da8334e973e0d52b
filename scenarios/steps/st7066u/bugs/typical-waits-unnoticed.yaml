description: Waits that just suit a typical oscillator pass on one, and the report names the slowest they survive.
display: st7066u-16x2
steps:
  - init
  - pace: 45us
  - text: Hello
expect:
  text: [Hello, ""]
  findings: []
  figures: {slowest-oscillator-hz: [256000, 258000]}  # 270 kHz x 43 us / 45 us, less the pulse
