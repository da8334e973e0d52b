description: Delays that the compiler cannot remove hold the data and space the pulses.
display: st7066u-16x2
steps:
  - init: 4
  - timing: {tH: 62.5ns, tC: 2us}
  - text: Hello
expect: {text: [Hello, ""], findings: []}
