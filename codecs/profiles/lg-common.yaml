# What LG's signage and TVs have in common. A read has FF in place of the value. Never give "get" to
# mc, dd, fd or fe: they act on FF. The examples are worked out from the framing rule;
# tests/system/test_lg_philips.py has the frames of real displays.
id: lg-common
abstract: true
manufacturer: LG
wire: lg
baud: 9600
timeout: 1s
gap: 50ms
defaults: {get_data: FF}

commands:
  - get: ka
    set: ka
    poll: status
    settings:
      power: {type: switch}
    examples:
      - read: (ka 01 ff) 0D
        reply: (a 01 OK01x)
        means: {power: ON}
      - sets: {power: OFF}
        write: (ka 01 00) 0D

  - get: kf
    set: kf
    poll: status
    settings:
      volume: {range: [0, 100]}
    examples:
      - read: (kf 01 ff) 0D
        reply: (f 01 OK1ex)
        means: {volume: 30}
      - sets: {volume: 20}
        write: (kf 01 14) 0D

  - get: ke
    set: ke
    poll: status
    settings:
      mute: {type: switch, options: {ON: 00, OFF: 01}}
    examples:
      - read: (ke 01 ff) 0D
        reply: (e 01 OK01x)
        means: {mute: OFF}
      - sets: {mute: ON}
        write: (ke 01 00) 0D

  # TVs report 10 for a dark picture under a visible menu.
  - get: kd
    set: kd
    settings:
      picture_mute: {type: switch, options: {ON: [01, 10], OFF: 00}}
    examples:
      - read: (kd 01 ff) 0D
        reply: (d 01 OK00x)
        means: {picture_mute: OFF}
      - sets: {picture_mute: ON}
        write: (kd 01 01) 0D

  - get: mg
    set: mg
    settings:
      backlight: {range: [0, 100]}
    examples:
      - read: (mg 01 ff) 0D
        reply: (g 01 OK32x)
        means: {backlight: 50}
      - sets: {backlight: 20}
        write: (mg 01 14) 0D

  - get: kg
    set: kg
    settings:
      contrast: {range: [0, 100]}
    examples:
      - read: (kg 01 ff) 0D
        reply: (g 01 OK32x)
        means: {contrast: 50}
      - sets: {contrast: 20}
        write: (kg 01 14) 0D

  - get: kh
    set: kh
    settings:
      brightness: {range: [0, 100]}
    examples:
      - read: (kh 01 ff) 0D
        reply: (h 01 OK32x)
        means: {brightness: 50}
      - sets: {brightness: 20}
        write: (kh 01 14) 0D

  - get: ki
    set: ki
    settings:
      saturation: {range: [0, 100]}
    examples:
      - read: (ki 01 ff) 0D
        reply: (i 01 OK32x)
        means: {saturation: 50}
      - sets: {saturation: 20}
        write: (ki 01 14) 0D

  - get: kj
    set: kj
    settings:
      hue: {range: [0, 100]}
    examples:
      - read: (kj 01 ff) 0D
        reply: (j 01 OK32x)
        means: {hue: 50}
      - sets: {hue: 20}
        write: (kj 01 14) 0D

  - get: kt
    set: kt
    settings:
      balance: {range: [0, 100], rare: true}
    examples:
      - read: (kt 01 ff) 0D
        reply: (t 01 OK32x)
        means: {balance: 50}
      - sets: {balance: 20}
        write: (kt 01 14) 0D

  - get: dy
    set: dy
    settings:
      sound_mode: {options: {Standard: 01, Music: 02, Cinema: 03, Sports: 04, Game: 05, News: 07}}
    examples:
      - read: (dy 01 ff) 0D
        reply: (y 01 OK01x)
        means: {sound_mode: Standard}
      - sets: {sound_mode: Cinema}
        write: (dy 01 03) 0D

  - get: km
    set: km
    settings:
      remote_and_keypad_enabled: {type: switch, options: {ON: 00, OFF: 01}}
    examples:
      - read: (km 01 ff) 0D
        reply: (m 01 OK00x)
        means: {remote_and_keypad_enabled: ON}
      - sets: {remote_and_keypad_enabled: OFF}
        write: (km 01 01) 0D

  - get: kl
    set: kl
    settings:
      osd: {type: switch}
    examples:
      - read: (kl 01 ff) 0D
        reply: (l 01 OK01x)
        means: {osd: ON}
      - sets: {osd: ON}
        write: (kl 01 01) 0D

  - set: mc
    settings:
      key:
        {type: key, options: {Power: 08, Power on: C4, Power off: C5, Input: 0B, Volume up: 02,
         Volume down: 03, Mute: 09, Channel up: 00, Channel down: 01, Up: 40, Down: 41, Left: 07,
         Right: 06, OK: 44, Back: 28, Exit: 5B, Menu: 43, Quick menu: 45, Home: 7C, Info: AA,
         0 .. 9: 10 .. 19, Play: B0, Pause: BA, Stop: B1, Forward: 8E, Rewind: 8F, Red: 72,
         Green: 71, Yellow: 63, Blue: 61, Ratio: 79, Energy saving: 95}}
    examples:
      - sets: {key: Menu}
        write: (mc 01 43) 0D

  - set: ju
    set_data: 01
    settings:
      auto_adjust: {type: button}
    examples:
      - sets: {auto_adjust: PRESS}
        write: (ju 01 01) 0D
