# The Philips BDM4065UC. No manual was seen: this follows the clients and captures of
# gl0wa/philips-sicp-esphome-component and pocke/BDM4065UC11 on GitHub.
id: philips-bdm
name: BDM4065UC
manufacturer: Philips
models: [BDM4065*]
wire: a6
baud: 9600
gap: 60ms
probes: [power, model]

commands:
  - get: 19
    set: 18
    poll: status
    settings:
      power: {type: switch, options: {ON: 02, OFF: 01}}
    examples:
      - read: A6 01 00 00 00 03 01 19 BC
        reply: 21 01 00 00 04 01 19 02 3E
        means: {power: ON}
      - sets: {power: OFF}
        write: A6 01 00 00 00 04 01 18 01 BB

  # The write has the connector's type and number, and the report FD and the number.
  - get: AD
    set: AC
    poll: status
    set_data: 00 00 01 00
    settings:
      input:
        {size: 2, options: {HDMI: [0602, FD02], MHL-HDMI: [0603, FD03], DisplayPort: [0904, FD04],
         Mini DisplayPort: [0905, FD05], VGA: [0500, FD00]}}
    examples:
      - read: A6 01 00 00 00 03 01 AD 08
        reply: 21 01 00 00 05 01 AD FD 04 70
        means: {input: DisplayPort}
      - sets: {input: HDMI}
        write: A6 01 00 00 00 07 01 AC 06 02 01 00 08

  - get: 45
    set: 44
    poll: status
    settings:
      volume: {range: [0, 100]}
    examples:
      - read: A6 01 00 00 00 03 01 45 E0
        reply: 21 01 00 00 04 01 45 32 52
        means: {volume: 50}
      - sets: {volume: 50}
        write: A6 01 00 00 00 04 01 44 32 D4

  - get: 0F
    poll: sensors
    get_data: 02
    settings:
      operating_hours: {size: 2, range: [0, 65535]}
    examples:
      - read: A6 01 00 00 00 04 01 0F 02 AF
        reply: 21 01 00 00 05 01 0F 4D 00 66
        means: {operating_hours: 19712}

  - get: 33
    set: 32
    settings:
      brightness: {range: [0, 100]}
      contrast: {at: 2, range: [0, 100]}
      sharpness: {at: 3, range: [0, 100]}
    examples:
      - read: A6 01 00 00 00 03 01 33 96
        reply: 21 01 00 00 08 01 33 50 00 32 28 00 50
        means: {brightness: 80, contrast: 50, sharpness: 40}
      - before: 21 01 00 00 08 01 33 50 00 32 28 00 50
        sets: {contrast: 60}
        write: A6 01 00 00 00 08 01 32 50 00 3C 28 00 D8

  - get: 3B
    set: 3A
    settings:
      aspect_ratio: {options: {Full: 03, "4:3": 00, "21:9": 04, "1:1": 02, Dynamic: 05, Custom: 01}}
    examples:
      - read: A6 01 00 00 00 03 01 3B 9E
        reply: 21 01 00 00 04 01 3B 03 1D
        means: {aspect_ratio: Full}
      - sets: {aspect_ratio: "4:3"}
        write: A6 01 00 00 00 04 01 3A 00 98

  - get: 85
    set: 84
    set_data: FD
    settings:
      pip_input_2:
        {at: 1, options: {HDMI: 02, MHL-HDMI: 03, DisplayPort: 04, Mini DisplayPort: 05, VGA: 00}}
    examples:
      - read: A6 01 00 00 00 03 01 85 20
        reply: 21 01 00 00 05 01 85 FD 02 5E
        means: {pip_input_2: HDMI}
      - sets: {pip_input_2: DisplayPort}
        write: A6 01 00 00 00 05 01 84 FD 04 DE

  - set: A3
    settings:
      power_on_behavior: {options: {Off: 00, On: 01, Last state: 02}, rare: true}
    examples:
      - sets: {power_on_behavior: Last state}
        write: A6 01 00 00 00 04 01 A3 02 03

  - get: 1D
    set: 1C
    settings:
      remote_enabled: {type: switch, bits: 0, rare: true}
      keypad_enabled: {type: switch, bits: 1, rare: true}
    examples:
      - read: A6 01 00 00 00 03 01 1D B8
        reply: 21 01 00 00 04 01 1D 03 3B
        means: {remote_enabled: ON, keypad_enabled: ON}
      - before: 21 01 00 00 04 01 1D 03 3B
        sets: {keypad_enabled: OFF}
        write: A6 01 00 00 00 04 01 1C 01 BF

  - get: A2
    poll: identity
    get_data: 01
    settings:
      model: {type: text}
    examples:
      - read: A6 01 00 00 00 04 01 A2 01 01
        reply: 21 01 00 00 0C 01 A2 (BDM4065UC) D5
        means: {model: "BDM4065UC"}

  - get: A2
    poll: identity
    get_data: 00
    settings:
      protocol_version: {type: text}
    examples:
      - read: A6 01 00 00 00 04 01 A2 00 00
        reply: 21 01 00 00 07 01 A2 (V1.0) FD
        means: {protocol_version: "V1.0"}

  - get: 15
    poll: identity
    settings:
      serial_number: {type: text}
    examples:
      - read: A6 01 00 00 00 03 01 15 B0
        reply: 21 01 00 00 11 01 15 (AU0A1501000001) 44
        means: {serial_number: "AU0A1501000001"}
