description: Walks through the menu of menu.ino. Build that first, with `make menu.elf`.
display: st7066u-16x2
firmware:
  file: menu.elf
  board: uno
  pins: {RS: 8, E: 9, DB4: 4, DB5: 5, DB6: 6, DB7: 7}
  button: {NEXT: 2, OK: 3}
  input: {A0: 1.25V}
steps:
  - until: {text: ["> Heater", "  off"]}
  - press: OK
  - until: {text: ["> Heater", "  on"], serial: heater on}

  - press: NEXT
  - until: {text: ["> Sensor", "  1250 mV"]}
  - input: {A0: 3.75V}
  - until: {text: ["> Sensor", "  3750 mV"]}

  - press: NEXT
  - until: {text: ["> Name", "  Hall"]}
  - send: "Kitchen\n"
  - until: {text: ["> Name", "  Kitchen"]}

  - press: NEXT
  - until: {text: ["> Heater", "  on"]}
expect: {findings: []}
