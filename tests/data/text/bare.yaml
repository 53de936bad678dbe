# The worst case for late replies: no report names its command, and all of them look like power's.
manufacturer: Acme
wire: text
text:
  read: "$code?\r"
  write: "$code $value\r"
  notice: "!$any"
  wait: WAIT
  refused: ERR
  accepted: OK
  report: $value
commands:
  - {get: PWR, set: PWR, poll: status, settings: {power: {type: switch, timeout_of_on: 50s}}}
  - {get: VOL, set: VOL, poll: status, settings: {volume: {range: [0, 100], stride: 13}}}
  - {get: MUT, set: MUT, poll: status, settings: {mute: {type: switch}}}
  - {get: BRI, set: BRI, poll: status, settings: {brightness: {range: [0, 100]}}}
  - {get: MOD, poll: identity, settings: {model: {type: text}}}
