# iiyama's ProLite signage, from its application note "RS232 Serial Interface Communication Protocol"
# V3.2. No real reply to the model read is known, so that text is made up.
id: iiyama-lh
extends: neovo-nsd
name: ProLite LH
manufacturer: iiyama
models: ["LH####*", LE9864*, ProLite LH*]
gap: 100ms

change:
  # A second OFF has been seen to wake a display from standby.
  power: {check_before_off: true}
  # Found on an LH4366UHSB by github.com/Sol-IoTiv/symcon-iiyama-lan.
  schedule_N_enabled: {off_while_writing: true}
  aspect_ratio:
    options: {Full: 03, "16:9": 06, "4:3": 00, "21:9": 04, "1:1": 02, Dynamic: 05, Custom: 01}
    examples:
      - reply: 21 01 00 00 04 01 3B 06 18
        means: {aspect_ratio: "16:9"}
      - sets: {aspect_ratio: Dynamic}
        write: A6 01 00 00 00 04 01 3A 05 9D

commands:
  - get: A1
    poll: identity
    get_data: 00
    settings:
      model: {type: text}
    examples:
      - read: A6 01 00 00 00 04 01 A1 00 03
        reply: 21 01 00 00 0C 01 A1 (LH4352UHS) C6
        means: {model: "LH4352UHS"}

  - get: 15
    poll: identity
    settings:
      serial_number: {type: text}
    examples:
      - read: A6 01 00 00 00 03 01 15 B0
        reply: 21 01 00 00 11 01 15 (12345678901234) 20
        means: {serial_number: "12345678901234"}
