description: The compiler has removed the delay loops, so data changes as E falls and the pulses crowd.
display: st7066u-16x2
steps:
  - init: 4
  - timing: {tH: 0ns, tC: 500ns}
  - text: Hello
expect:
  text: [Hello, ""]  # many parts get away with it, which is how this bug ships
  findings: [tH, tC]
