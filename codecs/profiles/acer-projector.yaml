# Acer projectors, from other clients alone. All examples are worked out. A write presses a key of
# the remote control, and a read is acknowledged before it is answered.
id: acer-projector
name: Projectors
manufacturer: Acer
models: ["H####*", "P####*", "PL####*", "X1###*"]
wire: text
timeout: 2s
gap: 100ms
boot_time: 60s
text:
  read: "* 0 $code\r"
  write: "* 0 $code $value\r"
  refused: "*001"
  accepted: "*000"
  report: $value

commands:
  - get: Lamp ?
    set: IR
    poll: status
    report: Lamp $value
    settings:
      power: {type: switch, options: {ON: "001", OFF: "002"}, read_options: {ON: 1, OFF: 0}}
    examples:
      - read: (* 0 Lamp ?) 0D
        reply: (*000) 0D (Lamp 0) 0D
        means: {power: OFF}
      - sets: {power: ON}
        write: (* 0 IR 001) 0D
        reply: (*000) 0D

  - set: IR
    settings:
      input:
        {options: {HDMI 1: "050", HDMI 2: "068", VGA 1: "015", VGA 2: "077", DVI: "016",
         S-Video: "018", Video: "019", HDBaseT: "070"}}
    examples:
      - sets: {input: HDMI 1}
        write: (* 0 IR 050) 0D
        reply: (*000) 0D

  - get: Lamp
    poll: sensors
    settings:
      lamp_hours: {word: 0, range: [0, 99999]}
    examples:
      - read: (* 0 Lamp) 0D
        reply: (*000) 0D (0312) 0D
        means: {lamp_hours: 312}

  - set: IR
    set_data: (023)
    settings:
      volume_up: {type: button}
    examples:
      - sets: {volume_up: PRESS}
        write: (* 0 IR 023) 0D
        reply: (*000) 0D

  - set: IR
    set_data: (024)
    settings:
      volume_down: {type: button}
    examples:
      - sets: {volume_down: PRESS}
        write: (* 0 IR 024) 0D
        reply: (*000) 0D

  - set: IR
    set_data: (014)
    settings:
      auto_adjust: {type: button}
    examples:
      - sets: {auto_adjust: PRESS}
        write: (* 0 IR 014) 0D
        reply: (*000) 0D

  - set: IR
    settings:
      key:
        {type: key, options: {Menu: "008", Up: "009", Down: "010", Right: "011", Left: "012",
         OK: "013", Mute: "006", Freeze: "007", Picture off: "030", Input: "031"}}
    examples:
      - sets: {key: Menu}
        write: (* 0 IR 008) 0D
        reply: (*000) 0D
