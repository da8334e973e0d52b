description: Polling the busy flag on the slowest part, and reading the address and the text back.
display: st7066u-16x2
osc: slow
steps:
  - wait: 40ms
  - command: [0x38, 0x38]  # the flag may not be polled before these
  - pace: poll
  - command: [0x0c, 0x01]
  - read: {from: status, expect: 0x80}  # busy, at address 0
  - text: Ready
  - poll
  - read: {from: status, expect: 0x05}
  - command: 0x80
  - read: {from: data, expect: [0x52, 0x65]}
expect: {text: [Ready, ""], findings: []}
