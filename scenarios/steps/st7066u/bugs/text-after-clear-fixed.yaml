description: The driver gives Clear the time that the slowest oscillator needs.
display: st7066u-20x2
osc: slow
steps:
  - wait: 40ms
  - pace: 100us
  - command: [0x38, 0x0c, 0x01]
  - wait: 2.2ms
  - text: "The temperature: 21C"
expect: {text: ["The temperature: 21C", ""], findings: []}
