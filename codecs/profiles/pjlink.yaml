# PJLink classes 1 and 2, from JBMIA's "PJLink Specifications", version 2.00. Examples are worked out
# from it; tests/unit/test_wire_pjlink.c has the lines from real projectors.
id: pjlink
name: Projectors and displays
manufacturer: PJLink
models: [PT-*, Panasonic PT-*]  # Panasonic's projectors, which have no profile of their own
wire: pjlink
tcp_port: 4352
timeout: 4s
boot_time: 2m
identifies_in_standby: true
input_list: {get: [2INST, 1INST], name: 2INNM}
probes: [power, manufacturer, model]
defaults:
  coding: ascii

commands:
  - get: 1POWR
    set: 1POWR
    poll: status
    settings:
      power: {type: switch, size: 1, options: {ON: [1, 3], OFF: [0, 2]}}
      power_state:
        {read_only: true, size: 1, options: {On: 1, Standby: 0, Cooling: 2, Warming: 3}}
    examples:
      - read: (%1POWR ?) 0D
        reply: (%1POWR=1) 0D
        means: {power: ON, power_state: On}
      - reply: (%1POWR=2) 0D
        means: {power: OFF, power_state: Cooling}
      - sets: {power: ON}
        write: (%1POWR 1) 0D
        reply: (%1POWR=OK) 0D

  # Class 1 cannot name the last two runs of inputs.
  - get: 1INPT
    set: 1INPT
    fallback: 2INPT
    poll: status
    settings:
      input:
        {size: 2, options: {Digital 1 .. Digital 9: 31 .. 39, RGB 1 .. RGB 9: 11 .. 19,
          Video 1 .. Video 9: 21 .. 29, Storage 1 .. Storage 9: 41 .. 49,
          Network 1 .. Network 9: 51 .. 59, Internal 1 .. Internal 9: 61 .. 69, Digital A: 3A,
          Digital B: 3B, Digital C: 3C, Digital D: 3D, Digital E: 3E, Digital F: 3F}}
    examples:
      - read: (%1INPT ?) 0D
        reply: (%1INPT=31) 0D
        means: {input: Digital 1}
      - sets: {input: Digital 2}
        write: (%1INPT 32) 0D
        reply: (%1INPT=OK) 0D

  # One report shows both mutes, and each is written alone. Some models take only both at once.
  - get: 1AVMT
    set: 1AVMT
    poll: status
    apart: true
    settings:
      mute: {type: switch, size: 2, options: {ON: [21, 31], OFF: [20, 30, 10, 11]}}
      picture_mute: {type: switch, size: 2, options: {ON: [11, 31], OFF: [10, 30, 20, 21]}}
      av_mute: {type: switch, size: 2, unknown: [11, 21], options: {ON: 31, OFF: [30, 10, 20]}}
    examples:
      - read: (%1AVMT ?) 0D
        reply: (%1AVMT=30) 0D
        means: {mute: OFF, picture_mute: OFF, av_mute: OFF}
      - reply: (%1AVMT=11) 0D
        means: {mute: OFF, picture_mute: ON}
      - sets: {mute: ON}
        write: (%1AVMT 21) 0D
        reply: (%1AVMT=OK) 0D
      - sets: {picture_mute: OFF}
        write: (%1AVMT 10) 0D
        reply: (%1AVMT=OK) 0D
      - sets: {av_mute: ON}
        write: (%1AVMT 31) 0D
        reply: (%1AVMT=OK) 0D

  # A warning counts as a fault.
  - get: 1ERST
    poll: sensors
    settings:
      fan_fault: {type: switch, at: 0, size: 1, options: {ON: [2, 1], OFF: 0}}
      lamp_fault: {type: switch, at: 1, size: 1, options: {ON: [2, 1], OFF: 0}}
      temperature_fault: {type: switch, at: 2, size: 1, options: {ON: [2, 1], OFF: 0}}
      cover_fault: {type: switch, at: 3, size: 1, options: {ON: [2, 1], OFF: 0}}
      filter_fault: {type: switch, at: 4, size: 1, options: {ON: [2, 1], OFF: 0}}
      other_fault: {type: switch, at: 5, size: 1, options: {ON: [2, 1], OFF: 0}}
    examples:
      - read: (%1ERST ?) 0D
        reply: (%1ERST=000000) 0D
        means: {fan_fault: OFF}
      - reply: (%1ERST=020010) 0D
        means: {lamp_fault: ON, filter_fault: ON, cover_fault: OFF}

  - get: 1LAMP
    poll: sensors
    settings:
      lamp_hours: {word: 0, size: 5, range: [0, 99999]}
      lamp: {type: switch, word: 1, size: 1}
      lamp_hours_2: {word: 2, size: 5, range: [0, 99999]}
    examples:
      - read: (%1LAMP ?) 0D
        reply: (%1LAMP=1234 1 87 0) 0D
        means: {lamp_hours: 1234, lamp: ON, lamp_hours_2: 87}

  - get: 2FILT
    poll: sensors
    settings:
      filter_hours: {word: 0, size: 5, range: [0, 99999]}
    examples:
      - read: (%2FILT ?) 0D
        reply: (%2FILT=310) 0D
        means: {filter_hours: 310}

  # A resolution, "*" for an unknown signal, or "-" for none.
  - get: 2IRES
    poll: status
    settings:
      input_resolution: {type: text}
      signal: {type: switch, size: 1, options: {ON: ["*", 1, 2, 3, 4, 5, 6, 7, 8, 9], OFF: "-"}}
    examples:
      - read: (%2IRES ?) 0D
        reply: (%2IRES=1920x1080) 0D
        means: {input_resolution: 1920x1080, signal: ON}
      - reply: (%2IRES=-) 0D
        means: {signal: OFF}

  - get: 2FREZ
    set: 2FREZ
    settings:
      freeze: {type: switch, size: 1}
    examples:
      - read: (%2FREZ ?) 0D
        reply: (%2FREZ=0) 0D
        means: {freeze: OFF}
      - sets: {freeze: ON}
        write: (%2FREZ 1) 0D
        reply: (%2FREZ=OK) 0D

  - set: 2SVOL
    set_data: (1)
    settings:
      volume_up: {type: button}
    examples:
      - sets: {volume_up: PRESS}
        write: (%2SVOL 1) 0D
        reply: (%2SVOL=OK) 0D

  - set: 2SVOL
    set_data: (0)
    settings:
      volume_down: {type: button}
    examples:
      - sets: {volume_down: PRESS}
        write: (%2SVOL 0) 0D
        reply: (%2SVOL=OK) 0D

  - set: 2MVOL
    set_data: (1)
    settings:
      microphone_up: {type: button}
    examples:
      - sets: {microphone_up: PRESS}
        write: (%2MVOL 1) 0D
        reply: (%2MVOL=OK) 0D

  - set: 2MVOL
    set_data: (0)
    settings:
      microphone_down: {type: button}
    examples:
      - sets: {microphone_down: PRESS}
        write: (%2MVOL 0) 0D
        reply: (%2MVOL=OK) 0D

  - get: 1INF1
    poll: identity
    settings:
      manufacturer: {type: text}
    examples:
      - read: (%1INF1 ?) 0D
        reply: (%1INF1=EPSON) 0D
        means: {manufacturer: EPSON}

  - get: 1INF2
    poll: identity
    settings:
      model: {type: text}
    examples:
      - read: (%1INF2 ?) 0D
        reply: (%1INF2=EPSON PU1007B/PU1007W) 0D
        means: {model: EPSON PU1007B/PU1007W}

  - get: 1NAME
    poll: identity
    settings:
      device_name: {type: text}
    examples:
      - read: (%1NAME ?) 0D
        reply: (%1NAME=EB000000) 0D
        means: {device_name: EB000000}

  - get: 1INFO
    poll: identity
    settings:
      device_info: {type: text}
    examples:
      - read: (%1INFO ?) 0D
        reply: (%1INFO=Room 4) 0D
        means: {device_info: Room 4}

  # Some devices put a word before the digit.
  - get: 1CLSS
    poll: identity
    settings:
      protocol_version: {type: text, from_digit: true}
    examples:
      - read: (%1CLSS ?) 0D
        reply: (%1CLSS=2) 0D
        means: {protocol_version: 2}
      - reply: (%1CLSS=Class 1) 0D
        means: {protocol_version: 1}

  - get: 2SNUM
    poll: identity
    settings:
      serial_number: {type: text}
    examples:
      - read: (%2SNUM ?) 0D
        reply: (%2SNUM=X4ZK0100123) 0D
        means: {serial_number: X4ZK0100123}

  - get: 2SVER
    poll: identity
    settings:
      firmware: {type: text}
    examples:
      - read: (%2SVER ?) 0D
        reply: (%2SVER=V105) 0D
        means: {firmware: V105}

  - get: 2RRES
    poll: identity
    settings:
      native_resolution: {type: text}
    examples:
      - read: (%2RRES ?) 0D
        reply: (%2RRES=1920x1200) 0D
        means: {native_resolution: 1920x1200}

  - get: 2RLMP
    poll: identity
    settings:
      lamp_model: {type: text}
    examples:
      - read: (%2RLMP ?) 0D
        reply: (%2RLMP=LP-100) 0D
        means: {lamp_model: LP-100}

  - get: 2RFIL
    poll: identity
    settings:
      filter_model: {type: text}
    examples:
      - read: (%2RFIL ?) 0D
        reply: (%2RFIL=AF-20) 0D
        means: {filter_model: AF-20}
