description: The MCCOG21605C6W sheet's start-up listing for 5 V, with the waits that it leaves out.
display: MCCOG21605C6W
vdd: 5
osc: slow
steps:
  - wait: 40ms
  - pace: none  # a whole I2C transfer takes longer than an instruction
  - command: [0x38, 0x39]  # two lines, then instruction table 1
  - command: 0x14  # 1/5 bias, oscillator step 4
  - command: [0x79, 0x50]  # contrast 9, booster off
  - command: 0x6c  # follower on, gain 2
  - wait: 200ms
  - command: [0x0c, 0x01]  # display on, clear
  - wait: 1.08ms
  - text: Hello at 5 V
expect:
  text: [Hello at 5 V, ""]
  figures: {drive-volts: [4.49, 4.51]}
  findings: []
