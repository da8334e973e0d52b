description: A menu scrolls by one entry. With --temperature -20C, its picture is faint and smeared.
display: st7066u-16x2
steps:
  - init
  - text: "> Boiler   61 C"
  - {command: 0xc0, text: "  Pump     off"}
  - wait: 10s
  - {command: 0x01, text: "  Pump     on"}
  - {command: 0xc0, text: "> Settings"}
expect:
  text: ["  Pump     on", "> Settings"]
