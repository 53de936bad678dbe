# LG TVs on RS-232, from LG's "External Control Device Setup" of 2012 and the client lg-rs232-tv.
id: lg-tv
extends: lg-common
name: TV
models: [OLED*, "##LD###*", "##LK###*"]

commands:
  - get: xb
    set: xb
    poll: status
    pause: 2s
    settings:
      input:
        {options: {HDMI 1: 90, HDMI 2: 91, HDMI 3: 92, HDMI 4: 93, Digital antenna: 00,
         Digital cable: 01, Satellite: 02, Analog antenna: 10, Analog cable: 11, AV 1: 20, AV 2: 21,
         Component 1: 40, Component 2: 41, Component 3: 42, VGA: 60}}
    examples:
      - read: (xb 01 ff) 0D
        reply: (b 01 OK90x)
        means: {input: HDMI 1}
      - sets: {input: HDMI 2}
        write: (xb 01 91) 0D

  - get: kk
    set: kk
    settings:
      sharpness: {range: [0, 100]}
    examples:
      - read: (kk 01 ff) 0D
        reply: (k 01 OK32x)
        means: {sharpness: 50}
      - sets: {sharpness: 20}
        write: (kk 01 14) 0D

  - get: dx
    set: dx
    settings:
      picture_mode:
        {options: {Vivid: 00, Standard: 01, Cinema: 02, Sport: 03, Game: 04, Expert 1: 05,
         Expert 2: 06, Auto power save: 08}}
    examples:
      - read: (dx 01 ff) 0D
        reply: (x 01 OK01x)
        means: {picture_mode: Standard}
      - sets: {picture_mode: Cinema}
        write: (dx 01 02) 0D

  - get: kc
    set: kc
    pause: 1s
    settings:
      aspect_ratio:
        {options: {"4:3": 01, "16:9": 02, Zoom: 04, Zoom 2: 05, Set by program: 06, "14:9": 07,
         Just scan: 09, Full wide: 0B, "21:9": 0C, Cinema zoom 1 .. Cinema zoom 16: 10 .. 1F}}
    examples:
      - read: (kc 01 ff) 0D
        reply: (c 01 OK02x)
        means: {aspect_ratio: "16:9"}
      - sets: {aspect_ratio: Just scan}
        write: (kc 01 09) 0D

  # LG calls it color temperature, but it has no unit.
  - get: xu
    set: xu
    settings:
      color_warmth: {range: [0, 100]}
    examples:
      - read: (xu 01 ff) 0D
        reply: (u 01 OK32x)
        means: {color_warmth: 50}
      - sets: {color_warmth: 20}
        write: (xu 01 14) 0D

  - get: ku
    set: ku
    settings:
      color_tone: {options: {Medium: 00, Cool: 01, Warm: 02}}
    examples:
      - read: (ku 01 ff) 0D
        reply: (u 01 OK00x)
        means: {color_tone: Medium}
      - sets: {color_tone: Warm}
        write: (ku 01 02) 0D

  - get: kr
    set: kr
    settings:
      treble: {range: [0, 100]}
    examples:
      - read: (kr 01 ff) 0D
        reply: (r 01 OK32x)
        means: {treble: 50}
      - sets: {treble: 20}
        write: (kr 01 14) 0D

  - get: ks
    set: ks
    settings:
      bass: {range: [0, 100]}
    examples:
      - read: (ks 01 ff) 0D
        reply: (s 01 OK32x)
        means: {bass: 50}
      - sets: {bass: 20}
        write: (ks 01 14) 0D

  - get: jq
    set: jq
    settings:
      power_save_level:
        {options: {Off: 00, Minimum: 01, Medium: 02, Maximum: 03, Auto: 04, Screen off: 05}}
    examples:
      - read: (jq 01 ff) 0D
        reply: (q 01 OK00x)
        means: {power_save_level: Off}
      - sets: {power_save_level: Medium}
        write: (jq 01 02) 0D

  - get: jp
    set: jp
    settings:
      anti_burn_in: {options: {Off: 08, Orbiter: 02, White wash: 04, Color wash: 20}}
    examples:
      - read: (jp 01 ff) 0D
        reply: (p 01 OK08x)
        means: {anti_burn_in: Off}
      - sets: {anti_burn_in: Orbiter}
        write: (jp 01 02) 0D
