manufacturer: Acme
wire: text
text: {read: "$code?\r", write: "$code $value\r", report: $code=$value, accepted: OK, refused: ERR}
commands:
  - {get: PWR, set: PWR, poll: status, settings: {power: {type: switch, options: {ON: "1", OFF: "0"}}}}
  - {get: VOL, set: VOL, poll: status, settings: {volume: {range: [0, 100]}}}
