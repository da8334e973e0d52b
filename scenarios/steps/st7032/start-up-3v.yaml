description: The MCCOG21605C6W sheet's start-up listing for 3 V, with the waits that it leaves out.
display: MCCOG21605C6W
vdd: 3
osc: slow
steps:
  - wait: 40ms
  - pace: none  # a whole I2C transfer takes longer than an instruction
  - command: [0x38, 0x39]  # two lines, then instruction table 1
  - command: 0x14  # 1/5 bias, oscillator step 4
  - command: [0x74, 0x54]  # contrast 4, booster on
  - command: 0x6f  # follower on, gain 3.75
  - wait: 200ms
  - command: [0x0c, 0x01]  # display on, clear
  - wait: 1.08ms
  - text: Hello at 3 V
expect:
  text: [Hello at 3 V, ""]
  figures: {drive-volts: [4.49, 4.51]}
  findings: []
