# Optoma projectors of the W320UST's, UHD60's and UHZ68LV's generation, from their manuals and other
# clients. The second report of power is from a real UHD60. The other examples are worked out.
id: optoma
name: Projectors
manufacturer: Optoma
models: ["UHD##*", "UHZ##*", "ZH###*", "ZU###*", "ZW###*", W320UST*]
wire: text
tcp_port: 23
timeout: 2s
gap: 250ms
boot_time: 60s
text:
  read: "~$address$code\r"
  write: "~$address$code $value\r"
  prompt: Optoma_PJ>
  notice: INFO$value
  refused: F
  accepted: P
  report: Ok$value

commands:
  - get: 124 1
    set: "00"
    poll: status
    timeout: 10s
    settings:
      power: {type: switch}
    examples:
      - read: (~00124 1) 0D
        reply: (Ok1) 0D
        means: {power: ON}
      - reply: (Optoma_PJ> OK1) 0D
        means: {power: ON}
      - sets: {power: ON}
        write: (~0000 1) 0D
        reply: (P) 0D

  - get: 121 1
    set: 12
    poll: status
    settings:
      input:
        {options: {HDMI 1: 1, HDMI 2: 15, HDMI 3: 16, VGA 1: 5, VGA 2: 6, Video: 10,
         DisplayPort: 20, HDBaseT: 21}, unknown: 0, read_options: {HDMI 1: 7, HDMI 2: 8, HDMI 3: 9,
         VGA 1: 2, VGA 2: 3, Video: 5, DisplayPort: 15, HDBaseT: 16}}
    examples:
      - read: (~00121 1) 0D
        reply: (Ok8) 0D
        means: {input: HDMI 2}
      - sets: {input: HDMI 2}
        write: (~0012 15) 0D
        reply: (P) 0D

  - get: 355 1
    set: "02"
    poll: status
    settings:
      av_mute: {type: switch, rare: false}
    examples:
      - read: (~00355 1) 0D
        reply: (Ok0) 0D
        means: {av_mute: OFF}
      - sets: {av_mute: OFF}
        write: (~0002 0) 0D
        reply: (P) 0D

  - get: 356 1
    set: "03"
    poll: status
    settings:
      mute: {type: switch}
    examples:
      - read: (~00356 1) 0D
        reply: (Ok0) 0D
        means: {mute: OFF}
      - sets: {mute: OFF}
        write: (~0003 0) 0D
        reply: (P) 0D

  - set: "04"
    settings:
      freeze: {type: switch}
    examples:
      - sets: {freeze: ON}
        write: (~0004 1) 0D
        reply: (P) 0D

  - get: 123 1
    set: 20
    settings:
      picture_mode:
        {options: {Presentation: 1, Bright: 2, Cinema: 3, sRGB: 4, User: 5, Game: 12, Vivid: 16,
         DICOM: 13}, read_options: {Vivid: 14, DICOM: 10}}
    examples:
      - read: (~00123 1) 0D
        reply: (Ok14) 0D
        means: {picture_mode: Vivid}
      - sets: {picture_mode: Vivid}
        write: (~0020 16) 0D
        reply: (P) 0D

  - get: 125 1
    set: 21
    settings:
      brightness: {range: [-50, 50]}
    examples:
      - read: (~00125 1) 0D
        reply: (Ok-5) 0D
        means: {brightness: -5}
      - sets: {brightness: -5}
        write: (~0021 -5) 0D
        reply: (P) 0D

  - get: 126 1
    set: 22
    settings:
      contrast: {range: [-50, 50]}
    examples:
      - read: (~00126 1) 0D
        reply: (Ok10) 0D
        means: {contrast: 10}
      - sets: {contrast: 10}
        write: (~0022 10) 0D
        reply: (P) 0D

  - get: 127 1
    set: 60
    settings:
      aspect_ratio: {options: {"4:3": 1, "16:9": 2, "16:10": 3, Native: 6, Auto: 7}}
    examples:
      - read: (~00127 1) 0D
        reply: (Ok7) 0D
        means: {aspect_ratio: Auto}
      - sets: {aspect_ratio: Auto}
        write: (~0060 7) 0D
        reply: (P) 0D

  - set: "01"
    set_data: (1)
    settings:
      auto_adjust: {type: button}
    examples:
      - sets: {auto_adjust: PRESS}
        write: (~0001 1) 0D
        reply: (P) 0D

  - set: 140
    settings:
      key: {type: key, options: {Menu: 20, Up: 10, Down: 14, Left: 11, Right: 13, OK: 12}}
    examples:
      - sets: {key: Menu}
        write: (~00140 20) 0D
        reply: (P) 0D

  - get: 108 1
    poll: sensors
    settings:
      lamp_hours: {word: 0, range: [0, 99999]}
    examples:
      - read: (~00108 1) 0D
        reply: (Ok01234) 0D
        means: {lamp_hours: 1234}

  - get: 150 18
    poll: sensors
    settings:
      temperature: {range: [0, 150]}
    examples:
      - read: (~00150 18) 0D
        reply: (Ok38) 0D
        means: {temperature: 38}

  - get: 122 1
    poll: identity
    settings:
      firmware: {type: text}
    examples:
      - read: (~00122 1) 0D
        reply: (OkC05) 0D
        means: {firmware: C05}

  - get: 353 1
    poll: identity
    settings:
      serial_number: {type: text}
    examples:
      - read: (~00353 1) 0D
        reply: (OkQ7C0123456) 0D
        means: {serial_number: Q7C0123456}

  - get: 151 1
    poll: identity
    settings:
      model: {type: text}
    examples:
      - read: (~00151 1) 0D
        reply: (Ok4) 0D
        means: {model: 4}
