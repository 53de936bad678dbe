# Sharp's PN displays, from excerpts of their manuals and other clients. No frame from a real one
# was found, so all examples are worked out. A display that has an ID adds it to each reply.
id: sharp-pn
name: PN displays
manufacturer: Sharp
models: [PN-*]
wire: text
baud: 38400
tcp_port: 10008
login: prompts
timeout: 10s
gap: 100ms
boot_time: 60s
probes: [power, model]
text:
  read: "$code????\r"
  write: "$code$value\r"
  wait: [WAIT, WAIT $any]
  refused: [ERR, LOCKED, UNSELECTED, ERR $any, LOCKED $any, UNSELECTED $any]
  accepted: [OK, OK $any]
  report: [$value, $value 0$any]
defaults:
  switch: {ON: "0001", OFF: "0000"}

commands:
  - get: POWR
    set: POWR
    poll: status
    settings:
      power: {type: switch, read_options: {ON: [1, 2], OFF: 0}}
      power_state: {read_only: true, options: {On: 1, Standby: 0, Sleep: 2}}
    examples:
      - read: (POWR????) 0D
        reply: (1) 0D 0A
        means: {power: ON, power_state: On}
      - reply: (2 001) 0D 0A
        means: {power: ON, power_state: Sleep}
      - sets: {power: ON}
        write: (POWR0001) 0D
        reply: (WAIT) 0D 0A (OK) 0D 0A

  # The second code of an HDMI input is its AV mode. 0 would step to the next input.
  - get: INPS
    set: INPS
    poll: status
    settings:
      input:
        {options: {HDMI 1: ["0010", 9], HDMI 2: ["0013", 12], HDMI 3: ["0018", 17],
         DisplayPort: "0014", DVI: "0001", VGA: "0002"}}
    examples:
      - read: (INPS????) 0D
        reply: (10) 0D 0A
        means: {input: HDMI 1}
      - sets: {input: HDMI 1}
        write: (INPS0010) 0D
        reply: (OK) 0D 0A

  - get: VOLM
    set: VOLM
    poll: status
    settings:
      volume: {size: 4, range: [0, 31]}
    examples:
      - read: (VOLM????) 0D
        reply: (30) 0D 0A
        means: {volume: 30}
      - sets: {volume: 30}
        write: (VOLM0030) 0D
        reply: (OK) 0D 0A

  - get: MUTE
    set: MUTE
    poll: status
    settings:
      mute: {type: switch}
    examples:
      - read: (MUTE????) 0D
        reply: (0) 0D 0A
        means: {mute: OFF}
      - sets: {mute: OFF}
        write: (MUTE0000) 0D
        reply: (OK) 0D 0A

  - get: VLMP
    set: VLMP
    settings:
      backlight: {size: 4, range: [0, 31]}
    examples:
      - read: (VLMP????) 0D
        reply: (20) 0D 0A
        means: {backlight: 20}
      - sets: {backlight: 20}
        write: (VLMP0020) 0D
        reply: (OK) 0D 0A

  - get: CONT
    set: CONT
    settings:
      contrast: {size: 4, range: [0, 60]}
    examples:
      - read: (CONT????) 0D
        reply: (30) 0D 0A
        means: {contrast: 30}
      - sets: {contrast: 30}
        write: (CONT0030) 0D
        reply: (OK) 0D 0A

  - get: ERRT
    poll: sensors
    settings:
      temperature: {range: [0, 125]}
    examples:
      - read: (ERRT????) 0D
        reply: (35) 0D 0A
        means: {temperature: 35}

  - get: DSTA
    poll: sensors
    settings:
      temperature_fault: {type: switch, options: {ON: [1, 2, 3], OFF: [0, 4]}}
      temperature_sensor_fault: {type: switch, options: {ON: 4, OFF: [0, 1, 2, 3]}}
    examples:
      - read: (DSTA????) 0D
        reply: (0) 0D 0A
        means: {temperature_fault: OFF, temperature_sensor_fault: OFF}
      - reply: (2) 0D 0A
        means: {temperature_fault: ON}

  - get: STBM
    set: STBM
    settings:
      power_save: {type: switch}
    examples:
      - read: (STBM????) 0D
        reply: (0) 0D 0A
        means: {power_save: OFF}
      - sets: {power_save: OFF}
        write: (STBM0000) 0D
        reply: (OK) 0D 0A

  - get: INF1
    poll: identity
    settings:
      model: {type: text}
    examples:
      - read: (INF1????) 0D
        reply: (PN-L603B) 0D 0A
        means: {model: PN-L603B}

  - get: SRNO
    poll: identity
    settings:
      serial_number: {type: text}
    examples:
      - read: (SRNO????) 0D
        reply: (7C012345) 0D 0A
        means: {serial_number: 7C012345}
