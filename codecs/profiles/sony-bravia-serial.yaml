# Sony Bravia over RS-232, from excerpts of Sony's manuals and other clients. Only four commands are
# known to be readable. Most data starts with 01, which means "set to". The examples are worked out.
id: sony-bravia-serial
name: Bravia over RS-232
manufacturer: Sony
wire: sony-serial
baud: 9600
timeout: 1s
gap: 500ms
boot_time: 45s

commands:
  - get: 00
    set: 00
    poll: status
    settings:
      power: {type: switch, pause_after_on: 20s}
    examples:
      - read: 83 00 00 FF FF 81
        reply: 70 00 02 01 73
        means: {power: ON}
      - sets: {power: ON}
        write: 8C 00 00 02 01 8F

  - get: 02
    set: 02
    poll: status
    settings:
      input:
        {size: 2, options: {HDMI 1 .. HDMI 5: 0401 .. 0405, Video 1 .. Video 3: 0201 .. 0203,
         Component 1 .. Component 3: 0301 .. 0303, VGA: 0501, Shared: 0701}}
    examples:
      - read: 83 00 02 FF FF 83
        reply: 70 00 03 04 01 78
        means: {input: HDMI 1}
      - sets: {input: HDMI 1}
        write: 8C 00 02 03 04 01 96

  - get: 05
    set: 05
    poll: status
    report_data: 01
    set_data: 01
    settings:
      volume: {at: 1, range: [0, 100], zero_when_muted: true}
    examples:
      - read: 83 00 05 FF FF 86
        reply: 70 00 03 01 14 88
        means: {volume: 20}
      - sets: {volume: 20}
        write: 8C 00 05 03 01 14 A9

  - get: 06
    set: 06
    poll: status
    report_data: 01
    set_data: 01
    settings:
      mute: {at: 1, type: switch}
    examples:
      - read: 83 00 06 FF FF 87
        reply: 70 00 03 01 00 74
        means: {mute: OFF}
      - sets: {mute: ON}
        write: 8C 00 06 03 01 01 97

  # Without it, the TV does not hear "on" in standby.
  - set: 01
    settings:
      serial_standby: {type: switch, before_standby: ON}
    examples:
      - sets: {serial_standby: ON}
        write: 8C 00 01 02 01 90

  - set: 0D
    set_data: 01
    settings:
      picture_mute: {at: 1, type: switch, options: {ON: 00, OFF: 01}}
    examples:
      - sets: {picture_mute: ON}
        write: 8C 00 0D 03 01 00 9D

  - set: 0C
    set_data: 01
    settings:
      sleep_timer:
        {at: 1, options: {Off: 00, 15 min: 0F, 30 min: 1E, 45 min: 2D, 60 min: 3C, 90 min: 5A,
         120 min: 78}}
    examples:
      - sets: {sleep_timer: 30 min}
        write: 8C 00 0C 03 01 1E BA

  - set: 10
    set_data: 01
    settings:
      captions: {at: 1, type: switch}
    examples:
      - sets: {captions: ON}
        write: 8C 00 10 03 01 01 A1

  - set: 20
    set_data: 01
    settings:
      picture_mode:
        {at: 1, options: {Vivid: 00, Standard: 01, Cinema: 02, Custom: 03, Cinema 2: 06, Sports: 07,
         Game: 08, Graphics: 09}}
    examples:
      - sets: {picture_mode: Cinema}
        write: 8C 00 20 03 01 02 B2

  - set: 23
    set_data: 01
    settings:
      contrast: {at: 1, range: [0, 100]}
    examples:
      - sets: {contrast: 50}
        write: 8C 00 23 03 01 32 E5

  - set: 24
    set_data: 01
    settings:
      brightness: {at: 1, range: [0, 100]}
    examples:
      - sets: {brightness: 50}
        write: 8C 00 24 03 01 32 E6

  - set: 25
    set_data: 01
    settings:
      saturation: {at: 1, range: [0, 100]}
    examples:
      - sets: {saturation: 50}
        write: 8C 00 25 03 01 32 E7

  - set: 28
    set_data: 01
    settings:
      sharpness: {at: 1, range: [0, 100]}
    examples:
      - sets: {sharpness: 50}
        write: 8C 00 28 03 01 32 EA

  - set: 2A
    settings:
      film_mode: {options: {Off: 00, Auto: 01}}
    examples:
      - sets: {film_mode: Auto}
        write: 8C 00 2A 02 01 B9

  - set: 30
    set_data: 01
    settings:
      sound_mode: {at: 1, options: {Standard: 01, Cinema: 04, Sports: 05, Music: 06, Game: 07}}
    examples:
      - sets: {sound_mode: Music}
        write: 8C 00 30 03 01 06 C6

  - set: 32
    set_data: 01 00
    settings:
      treble: {at: 2, range: [0, 100], rare: true}
    examples:
      - sets: {treble: 50}
        write: 8C 00 32 04 01 00 32 F5

  - set: 33
    set_data: 01 00
    settings:
      bass: {at: 2, range: [0, 100], rare: true}
    examples:
      - sets: {bass: 50}
        write: 8C 00 33 04 01 00 32 F6

  - set: 36
    set_data: 01
    settings:
      speaker: {at: 1, type: switch, options: {ON: 00, OFF: 01}}
    examples:
      - sets: {speaker: OFF}
        write: 8C 00 36 03 01 01 C7

  - set: 44
    set_data: 01
    settings:
      aspect_ratio:
        {at: 1, options: {Wide zoom: 00, Full: 01, Zoom: 02, Normal: 03, PC normal: 05,
         PC full 1: 06, PC full 2: 07}}
    examples:
      - sets: {aspect_ratio: Full}
        write: 8C 00 44 03 01 01 D5

  - set: 45
    set_data: 01
    settings:
      auto_wide: {at: 1, type: switch}
    examples:
      - sets: {auto_wide: ON}
        write: 8C 00 45 03 01 01 D6

  - set: 46
    set_data: 01
    settings:
      aspect_ratio_4_3: {at: 1, options: {Off: 00, Wide zoom: 03, Normal: 04}}
    examples:
      - sets: {aspect_ratio_4_3: Normal}
        write: 8C 00 46 03 01 04 DA

  - set: 67
    settings:
      key:
        {type: key, size: 2, options: {Power: 0115, Input: 0125, Home: 0160, Up: 0174, Down: 0175,
         Left: 0134, Right: 0133, OK: 0165, Back: 9723, Options: 9736, Info: 013A, 0: 0109,
         1 .. 9: 0100 .. 0108, Volume up: 0112, Volume down: 0113, Mute: 0114, Channel up: 0110,
         Channel down: 0111, Wide: A43D, Captions: A410}}
    examples:
      - sets: {key: Home}
        write: 8C 00 67 03 01 60 57
