description: One line of 5x16 characters.
display: st7032-16x2
steps:
  - init
  - command: 0x34  # DH = 1 needs N = 0
  - text: T = 21.5
expect:
  text: [T = 21.5, ""]
  dots:
    region: [0, 0, 5, 4]
    art: ["#####", "#####", "..#..", "..#.."]  # the top of the T, each row twice
  findings: []
