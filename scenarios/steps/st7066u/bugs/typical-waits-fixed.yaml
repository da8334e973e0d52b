description: The driver's waits cover the slowest oscillator.
display: st7066u-16x2
osc: slow
steps:
  - init
  - pace: 62us  # 43 us x 270 kHz / 190 kHz
  - text: Hello
expect: {text: [Hello, ""], findings: []}
