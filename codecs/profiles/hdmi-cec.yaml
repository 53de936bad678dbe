# TVs with HDMI-CEC, on the opcodes in Linux's cec.h. A code is the first two bytes of the request.
# The examples are worked out.
id: hdmi-cec
name: TV with HDMI-CEC
manufacturer: HDMI
wire: cec
boot_time: 20s

commands:
  - get: 408F
    set: 408F
    poll: status
    settings:
      power: {type: switch, options: {ON: [00, 02], OFF: [01, 03]}}
      power_state: {read_only: true, options: {On: 00, Standby: 01, Warming: 02, Cooling: 03}}
    examples:
      - {read: 40 8F, reply: 04 90 00, means: {power: ON, power_state: On}}
      - {reply: 04 90 01, means: {power: OFF, power_state: Standby}}
      - {sets: {power: ON}, write: 40 04}
      - {sets: {power: OFF}, write: 40 36}

  # The first digit of a physical address is the TV's socket. No message reads it.
  - set: 4F82
    set_data: 00 00
    settings:
      input:
        {bits: [4, 7], options: {HDMI 1 .. HDMI 4: 01 .. 04, TV: 00}, void_when_off: true,
         barrier: false}
    examples:
      - {sets: {input: HDMI 2}, write: 4F 82 20 00}

  # The transport puts the adapter's own address in place of FF FF, and wakes the TV first.
  - set: 4F82
    set_data: FF FF
    settings:
      show_gateway: {type: button}
    examples:
      - {sets: {show_gateway: PRESS}, write: 4F 82 FF FF}

  - set: 4044
    settings:
      key:
        {type: key, options: {OK: 00, Up: 01, Down: 02, Left: 03, Right: 04, Home: 09, Menu: 0A,
         Back: 0D, 0 .. 9: 20 .. 29, Channel up: 30, Channel down: 31, Input: 34, Info: 35,
         Volume up: 41, Volume down: 42, Mute: 43, Play: 44, Stop: 45, Pause: 46, Rewind: 48,
         Forward: 49, Next: 4B, Previous: 4C, Guide: 53, Blue: 71, Red: 72, Green: 73, Yellow: 74}}
    examples:
      - {sets: {key: Volume up}, write: 40 44 41}

  - get: 4571
    set: 4571
    settings:
      volume: {read_only: true, bits: [0, 6], range: [0, 100], unknown: 7F}
      mute: {type: switch, bits: 7}
    examples:
      - {read: 45 71, reply: 54 7A 19, means: {volume: 25, mute: OFF}}
      - {sets: {mute: ON}, write: 45 44 65}
      - {sets: {mute: OFF}, write: 45 44 66}

  - set: 4544
    set_data: 41
    settings:
      volume_up: {type: button, invalidates: [volume, mute], barrier: false, settle_time: 500ms}
    examples:
      - {sets: {volume_up: PRESS}, write: 45 44 41}

  - set: 4544
    set_data: 42
    settings:
      volume_down: {type: button, invalidates: [volume, mute], barrier: false, settle_time: 500ms}
    examples:
      - {sets: {volume_down: PRESS}, write: 45 44 42}

  - get: 408C
    poll: identity
    settings:
      manufacturer:
        {size: 3, options: {Samsung: 0000F0, LG: 00E091, Sony: 080046, Panasonic: 008045,
         Philips: 00903E}}
    examples:
      - {read: 40 8C, reply: 0F 87 00 E0 91, means: {manufacturer: LG}}

  - get: 4046
    poll: identity
    settings:
      device_name: {type: text}
    examples:
      - {read: 40 46, reply: 04 47 (TV), means: {device_name: TV}}
