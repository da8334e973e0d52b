description: Waits that just suit a typical oscillator lose every second character on a slow one.
display: st7066u-16x2
osc: slow
steps:
  - init
  - wait: 100us
  - pace: 45us
  - text: Hello
expect:
  text: [Hlo, ""]
  findings: [{rule: busy, count: 2}]
