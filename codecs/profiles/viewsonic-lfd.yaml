# ViewSonic CDE displays and ViewBoards, from the "LFD RS-232 & LAN Protocol" tables in the maker's
# user guides. Examples are worked out from them; tests/unit/test_wire_viewsonic.c has the frames
# from real displays.
id: viewsonic-lfd
name: CDE and ViewBoard
manufacturer: ViewSonic
models: [CDE*, IFP*, CDX*, CDP*]
wire: viewsonic
tcp_port: 5000
timeout: 3s
gap: 50ms
probes: [power, model]
defaults:
  coding: ascii
  get_data: (000)
  set_data: (000)
  switch: {ON: 001, OFF: 000}

commands:
  - get: 6C
    set: 21
    poll: status
    settings:
      power: {type: switch}
    examples:
      - read: (801g) 6C (000) 0D
        reply: (801r) 6C (001) 0D
        means: {power: ON}
      - sets: {power: ON}
        write: (801s) 21 (001) 0D

  - get: 6A
    set: 22
    poll: status
    pause: 1500ms
    settings:
      input:
        {at: 1, size: 2, options: {HDMI 1: 04, HDMI 2: 14, HDMI 3: 24, HDMI 4: 34,
          DisplayPort 1: 09, DisplayPort 2: 29, USB-C 1: 19, USB-C 2: 39, OPS: 07, Android: 0A,
          USB: 08, VGA 1: 06, VGA 2: 16, VGA 3: 26, DVI: 05, Component: 03, S-Video: 02, Video: 01,
          TV: 00}}
      signal: {type: switch, read_only: true, size: 1, options: {ON: 1, OFF: 0}}
    examples:
      - read: (801g) 6A (000) 0D
        reply: (801r) 6A (104) 0D
        means: {input: HDMI 1, signal: ON}
      - reply: (801r) 6A (00A) 0D
        means: {input: Android, signal: OFF}
      - sets: {input: HDMI 2}
        write: (801s) 22 (014) 0D
        reply: (401+) 0D

  - get: 66
    set: 35
    poll: status
    settings:
      volume: {range: [0, 100]}
    examples:
      - read: (801g) 66 (000) 0D
        reply: (801r) 66 (030) 0D
        means: {volume: 30}
      - sets: {volume: 30}
        write: (801s) 35 (030) 0D

  - get: 67
    set: 36
    poll: status
    settings:
      mute: {type: switch}
    examples:
      - read: (801g) 67 (000) 0D
        reply: (801r) 67 (000) 0D
        means: {mute: OFF}
      - sets: {mute: OFF}
        write: (801s) 36 (000) 0D

  - get: a-42
    set: a-42
    settings:
      backlight: {range: [0, 100]}
    examples:
      - read: (801a) 42 (000) 0D
        reply: (801r) 42 (080) 0D
        means: {backlight: 80}
      - sets: {backlight: 80}
        write: (801A) 42 (080) 0D

  # The code is for the backlight, so 000 is dark.
  - get: 68
    set: 28
    settings:
      picture_mute: {type: switch, options: {ON: 000, OFF: 001}}
    examples:
      - read: (801g) 68 (000) 0D
        reply: (801r) 68 (001) 0D
        means: {picture_mute: OFF}
      - sets: {picture_mute: OFF}
        write: (801s) 28 (001) 0D

  - get: 69
    set: 2A
    settings:
      freeze: {type: switch}
    examples:
      - read: (801g) 69 (000) 0D
        reply: (801r) 69 (000) 0D
        means: {freeze: OFF}
      - sets: {freeze: OFF}
        write: (801s) 2A (000) 0D

  - get: 3D
    set: 3D
    get_data: (003)
    report_data: xx (03)
    set_data: (003)
    settings:
      touch: {type: switch, size: 1, options: {ON: 1, OFF: 0}}
    examples:
      - read: (801g) 3D (003) 0D
        reply: (801r) 3D (103) 0D
        means: {touch: ON}
      - sets: {touch: ON}
        write: (801s) 3D (103) 0D

  - get: 62
    set: 24
    settings:
      brightness: {range: [0, 100]}
    examples:
      - read: (801g) 62 (000) 0D
        reply: (801r) 62 (050) 0D
        means: {brightness: 50}
      - sets: {brightness: 50}
        write: (801s) 24 (050) 0D

  - get: 61
    set: 23
    settings:
      contrast: {range: [0, 100]}
    examples:
      - read: (801g) 61 (000) 0D
        reply: (801r) 61 (050) 0D
        means: {contrast: 50}
      - sets: {contrast: 50}
        write: (801s) 23 (050) 0D

  - get: 63
    set: 25
    settings:
      sharpness: {range: [0, 100]}
    examples:
      - read: (801g) 63 (000) 0D
        reply: (801r) 63 (050) 0D
        means: {sharpness: 50}
      - sets: {sharpness: 50}
        write: (801s) 25 (050) 0D

  - get: 64
    set: 26
    settings:
      saturation: {range: [0, 100]}
    examples:
      - read: (801g) 64 (000) 0D
        reply: (801r) 64 (050) 0D
        means: {saturation: 50}
      - sets: {saturation: 50}
        write: (801s) 26 (050) 0D

  - get: 65
    set: 27
    settings:
      hue: {range: [0, 100]}
    examples:
      - read: (801g) 65 (000) 0D
        reply: (801r) 65 (050) 0D
        means: {hue: 50}
      - sets: {hue: 50}
        write: (801s) 27 (050) 0D

  - set: 2E
    settings:
      bass: {range: [0, 100]}
    examples:
      - sets: {bass: 50}
        write: (801s) 2E (050) 0D

  - set: 2F
    settings:
      treble: {range: [0, 100]}
    examples:
      - sets: {treble: 50}
        write: (801s) 2F (050) 0D

  - set: 30
    settings:
      balance: {range: [0, 100]}
    examples:
      - sets: {balance: 50}
        write: (801s) 30 (050) 0D

  - set: 29
    settings:
      color_temperature: {options: {Normal: 000, Warm: 001, Cool: 002, User: 003}}
    examples:
      - sets: {color_temperature: Warm}
        write: (801s) 29 (001) 0D

  - set: 31
    settings:
      aspect_ratio: {options: {"16:9": 000, "4:3": 001, "1:1": 002}}
    examples:
      - sets: {aspect_ratio: "4:3"}
        write: (801s) 31 (001) 0D

  - set: 2D
    settings:
      surround: {type: switch}
    examples:
      - sets: {surround: ON}
        write: (801s) 2D (001) 0D

  - get: 6F
    set: 34
    settings:
      power_lock: {options: {Unlocked: 000, Locked: 001}}
    examples:
      - read: (801g) 6F (000) 0D
        reply: (801r) 6F (000) 0D
        means: {power_lock: Unlocked}
      - sets: {power_lock: Unlocked}
        write: (801s) 34 (000) 0D

  - get: 70
    set: 38
    settings:
      keypad_lock: {options: {Unlocked: 000, Locked: 001}}
    examples:
      - read: (801g) 70 (000) 0D
        reply: (801r) 70 (000) 0D
        means: {keypad_lock: Unlocked}
      - sets: {keypad_lock: Unlocked}
        write: (801s) 38 (000) 0D

  - get: 71
    set: 3E
    settings:
      menu_lock: {options: {Unlocked: 000, Locked: 001}}
    examples:
      - read: (801g) 71 (000) 0D
        reply: (801r) 71 (000) 0D
        means: {menu_lock: Unlocked}
      - sets: {menu_lock: Unlocked}
        write: (801s) 3E (000) 0D

  # With 002 the display passes keys on to the port, and does not obey them.
  - get: 6E
    set: 42
    settings:
      remote_enabled: {type: switch, options: {ON: 001, OFF: [000, 002]}}
    examples:
      - read: (801g) 6E (000) 0D
        reply: (801r) 6E (001) 0D
        means: {remote_enabled: ON}
      - sets: {remote_enabled: ON}
        write: (801s) 42 (001) 0D

  - set: 41
    settings:
      key:
        {type: key, options: {Up: 000, Down: 001, Left: 002, Right: 003, OK: 004, Input: 005,
          Menu: 006, Exit: 007}}
    examples:
      - sets: {key: Menu}
        write: (801s) 41 (006) 0D

  - set: 32
    settings:
      language: {options: {English: 000, French: 001, Spanish: 002}}
    examples:
      - sets: {language: French}
        write: (801s) 32 (001) 0D

  - get: 74
    set: 39
    settings:
      pip_mode: {options: {Off: 000, PIP: 001, PBP: 002}}
    examples:
      - read: (801g) 74 (000) 0D
        reply: (801r) 74 (000) 0D
        means: {pip_mode: Off}
      - sets: {pip_mode: Off}
        write: (801s) 39 (000) 0D

  - get: 75
    set: 37
    settings:
      pip_input_2: {at: 1, size: 2, options_from: input}
    examples:
      - read: (801g) 75 (000) 0D
        reply: (801r) 75 (014) 0D
        means: {pip_input_2: HDMI 2}
      - sets: {pip_input_2: HDMI 2}
        write: (801s) 37 (014) 0D

  - set: 3B
    settings:
      pip_position: {options: {Up: 000, Down: 001, Left: 002, Right: 003}}
    examples:
      - sets: {pip_position: Left}
        write: (801s) 3B (002) 0D

  - set: 3A
    settings:
      pip_sound: {options: {Main: 000, Sub: 001}}
    examples:
      - sets: {pip_sound: Sub}
        write: (801s) 3A (001) 0D

  - get: 76
    set: 50
    settings:
      video_wall: {type: switch}
    examples:
      - read: (801g) 76 (000) 0D
        reply: (801r) 76 (000) 0D
        means: {video_wall: OFF}
      - sets: {video_wall: OFF}
        write: (801s) 50 (000) 0D

  - get: 77
    set: 51
    settings:
      video_wall_bezel: {type: switch}
    examples:
      - read: (801g) 77 (000) 0D
        reply: (801r) 77 (000) 0D
        means: {video_wall_bezel: OFF}
      - sets: {video_wall_bezel: OFF}
        write: (801s) 51 (000) 0D

  - get: 79
    set: 53
    settings:
      video_wall_position: {range: [1, 25], unknown: 000}
    examples:
      - read: (801g) 79 (000) 0D
        reply: (801r) 79 (004) 0D
        means: {video_wall_position: 4}
      - sets: {video_wall_position: 4}
        write: (801s) 53 (004) 0D

  - get: 78
    set: 52
    settings:
      video_wall_columns: {at: 1, size: 1, range: [1, 9]}
      video_wall_rows: {at: 2, size: 1, range: [1, 9]}
    examples:
      - read: (801g) 78 (000) 0D
        reply: (801r) 78 (032) 0D
        means: {video_wall_columns: 3, video_wall_rows: 2}
      - before: (801r) 78 (032) 0D
        sets: {video_wall_rows: 3}
        write: (801s) 52 (033) 0D

  - get: [32-Y, 32-M, 32-D, 33-H, 33-M, 33-S]
    set: [56-Y, 56-M, 56-D, 57-H, 57-M, 57-S]
    get_data: (00)
    set_data: (00)
    settings:
      clock:
        {type: clock, size: 2, years: [2017, 2099], parts: [year, month, day, hour, minute, second]}
      clock_sync: {type: button, syncs: clock}
    examples:
      - read: [(801g2Y00) 0D, (801g2M00) 0D, (801g2D00) 0D,
                (801g3H00) 0D, (801g3M00) 0D, (801g3S00) 0D]
        reply: [(801r2Y26) 0D, (801r2M12) 0D, (801r2D21) 0D,
                (801r3H13) 0D, (801r3M15) 0D, (801r3S00) 0D]
        means: {clock: "2026-12-21 13:15:00"}
      - sets: {clock: "2026-12-21 13:15:00"}
        write: [(801sWS00) 0D, (801sWM15) 0D, (801sVD21) 0D,
                (801sVY26) 0D, (801sVM12) 0D, (801sWH13) 0D]

  - get: 30
    poll: sensors
    settings:
      temperature: {range: [-99, 100]}
    examples:
      - read: (801g) 30 (000) 0D
        reply: (801r) 30 (041) 0D
        means: {temperature: 41}

  # The rest are long reports. They are binary as a whole, so that their padding does not count.
  - get: 31
    coding: binary
    poll: sensors
    settings:
      operating_hours: {type: number, coding: ascii, size: 6}
    examples:
      - read: (801g) 31 (000) 0D
        reply: (201r) 31 (001234) 00*20 0D
        means: {operating_hours: 1234}

  - get: 34
    coding: binary
    poll: identity
    settings:
      model: {type: text, size: 26}
    examples:
      - read: (801g) 34 (000) 0D
        reply: (201r) 34 (CDE75G3-1C) 00*16 0D
        means: {model: CDE75G3-1C}

  - get: 35
    coding: binary
    poll: identity
    settings:
      mac_address: {type: text, size: 26}
    examples:
      - read: (801g) 35 (000) 0D
        reply: (201r) 35 (020000AABBCC) 00*14 0D
        means: {mac_address: 020000AABBCC}

  - get: 36
    coding: binary
    poll: identity
    settings:
      ip_address: {type: text, size: 26}
    examples:
      - read: (801g) 36 (000) 0D
        reply: (201r) 36 (192.0.2.7) 00*17 0D
        means: {ip_address: 192.0.2.7}

  - get: 37
    coding: binary
    poll: identity
    settings:
      serial_number: {type: text, size: 26}
    examples:
      - read: (801g) 37 (000) 0D
        reply: (201r) 37 (ABC180212345) 00*14 0D
        means: {serial_number: ABC180212345}

  - get: 38
    coding: binary
    poll: identity
    settings:
      firmware: {type: text, size: 26}
    examples:
      - read: (801g) 38 (000) 0D
        reply: (201r) 38 (3.02.001) 00*18 0D
        means: {firmware: 3.02.001}

  # These need the sensor hub. Tenths are dropped.
  - get: 3A
    coding: binary
    poll: sensors
    get_data: (00A)
    report_data: (A)
    settings:
      ambient_temperature: {type: number, coding: ascii, at: 1, size: 3}
    examples:
      - read: (801g) 3A (00A) 0D
        reply: (201r) 3A (A021.0) 00*20 0D
        means: {ambient_temperature: 21}

  - get: 3A
    coding: binary
    poll: sensors
    get_data: (00B)
    report_data: (B)
    settings:
      humidity: {type: number, coding: ascii, at: 1, size: 3, range: [0, 100]}
    examples:
      - read: (801g) 3A (00B) 0D
        reply: (201r) 3A (B030.0) 00*20 0D
        means: {humidity: 30}

  - get: 3A
    coding: binary
    poll: sensors
    get_data: (00C)
    report_data: (C)
    settings:
      illuminance: {type: number, coding: ascii, at: 1, size: 5, range: [0, 99999]}
    examples:
      - read: (801g) 3A (00C) 0D
        reply: (201r) 3A (C00080) 00*20 0D
        means: {illuminance: 80}

  - get: 3A
    coding: binary
    poll: sensors
    get_data: (00D)
    report_data: (D)
    settings:
      occupancy: {type: switch, coding: ascii, at: 1, size: 5, options: {ON: 00001, OFF: 00000}}
    examples:
      - read: (801g) 3A (00D) 0D
        reply: (201r) 3A (D00001) 00*20 0D
        means: {occupancy: ON}

  - set: 7E
    settings:
      factory_reset: {type: button}
    examples:
      - sets: {factory_reset: PRESS}
        write: (801s) 7E (000) 0D
