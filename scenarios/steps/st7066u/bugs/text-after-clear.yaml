description: The driver waits 100 us after every byte, Clear too, so the first characters are missing.
display: st7066u-20x2
steps:
  - wait: 40ms
  - pace: 100us
  - command: [0x38, 0x0c, 0x01]
  - text: "The temperature: 21C"
expect:
  text: [": 21C", ""]
  findings: [{rule: busy, count: 15, message: Clear Display}]  # 15 fit into its 1.53 ms
