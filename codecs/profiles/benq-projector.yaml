# BenQ projectors, from BenQ's RS232 guides and benqprojector. The reports of power, the model and
# the power-on behavior are from real projectors. The other examples are worked out.
id: benq-projector
name: Projectors
manufacturer: BenQ
models: ["W####*", W700*, "HT####*", "TK###*", "TH5##*", "TH6##*", "X####i", "MH###*", "MS###*",
         "MW###*", "MX###*", "LH###", "LH###ST", "LK###*", "LU###*", "LW###*", "SP###*"]
wire: text
baud: 115200
tcp_port: 8000
timeout: 5s
gap: 100ms
boot_time: 100s
probes: [power, model]
text:
  read: "\r*$code=?#\r"
  write: "\r*$code=$value#\r"
  ends: "#\r\n"
  prompt: "*"
  ignore: ">$any"
  not_now: [Block item, $code=Block item]
  refused: [Illegal format, Unsupported item, $code=Illegal format, $code=Unsupported item]
  report: $code=$value
defaults:
  switch: {ON: "on", OFF: "off"}

commands:
  - get: pow
    set: pow
    poll: status
    settings:
      power: {type: switch}
    examples:
      - read: 0D (*pow=?#) 0D
        reply: (>*pow=?#) 0D 0D 0A (*POW=OFF#) 0D 0A
        means: {power: OFF}
      - reply: (*POW=OFF#)
        means: {power: OFF}
      - sets: {power: ON}
        write: 0D (*pow=on#) 0D
        reply: (*POW=ON#)

  - get: sour
    set: sour
    poll: status
    settings:
      input:
        {options: {HDMI 1: hdmi, HDMI 2: hdmi2, HDMI 3: hdmi3, VGA 1: RGB, VGA 2: RGB2,
         Component: ypbr, DVI: dvid, DisplayPort: dp, HDBaseT: hdbaset, Video: vid,
         Network: network, USB: usbreader, Smart system: smartsystem}}
    examples:
      - read: 0D (*sour=?#) 0D
        reply: (*SOUR=HDMI#)
        means: {input: HDMI 1}
      - sets: {input: HDMI 1}
        write: 0D (*sour=hdmi#) 0D
        reply: (*SOUR=HDMI#)

  - get: mute
    set: mute
    poll: status
    settings:
      mute: {type: switch}
    examples:
      - read: 0D (*mute=?#) 0D
        reply: (*MUTE=OFF#)
        means: {mute: OFF}
      - sets: {mute: OFF}
        write: 0D (*mute=off#) 0D
        reply: (*MUTE=OFF#)

  # Only some models take a number. All take the two buttons.
  - get: vol
    set: vol
    poll: status
    settings:
      volume: {range: [0, 100]}
    examples:
      - read: 0D (*vol=?#) 0D
        reply: (*VOL=5#)
        means: {volume: 5}
      - sets: {volume: 5}
        write: 0D (*vol=5#) 0D
        reply: (*VOL=5#)

  - set: vol
    set_data: (+)
    settings:
      volume_up: {type: button}
    examples:
      - sets: {volume_up: PRESS}
        write: 0D (*vol=+#) 0D
        reply: (*VOL=+#)

  - set: vol
    set_data: (-)
    settings:
      volume_down: {type: button}
    examples:
      - sets: {volume_down: PRESS}
        write: 0D (*vol=-#) 0D
        reply: (*VOL=-#)

  - get: blank
    set: blank
    settings:
      picture_mute: {type: switch}
    examples:
      - read: 0D (*blank=?#) 0D
        reply: (*BLANK=OFF#)
        means: {picture_mute: OFF}
      - sets: {picture_mute: OFF}
        write: 0D (*blank=off#) 0D
        reply: (*BLANK=OFF#)

  - get: freeze
    set: freeze
    settings:
      freeze: {type: switch}
    examples:
      - read: 0D (*freeze=?#) 0D
        reply: (*FREEZE=OFF#)
        means: {freeze: OFF}
      - sets: {freeze: OFF}
        write: 0D (*freeze=off#) 0D
        reply: (*FREEZE=OFF#)

  - get: appmod
    set: appmod
    settings:
      picture_mode:
        {options: {Bright: bright, Vivid: vivid, Cinema: cine, Game: game, Living room: livingroom,
         Presentation: preset, sRGB: srgb, User 1: user1, User 2: user2}}
    examples:
      - read: 0D (*appmod=?#) 0D
        reply: (*APPMOD=CINE#)
        means: {picture_mode: Cinema}
      - sets: {picture_mode: Cinema}
        write: 0D (*appmod=cine#) 0D
        reply: (*APPMOD=CINE#)

  - get: bri
    settings:
      brightness: {range: [0, 100], category: diagnostic}
    examples:
      - read: 0D (*bri=?#) 0D
        reply: (*BRI=10#)
        means: {brightness: 10}

  - set: bri
    set_data: (+)
    settings:
      brightness_up: {type: button}
    examples:
      - sets: {brightness_up: PRESS}
        write: 0D (*bri=+#) 0D
        reply: (*BRI=+#)

  - set: bri
    set_data: (-)
    settings:
      brightness_down: {type: button}
    examples:
      - sets: {brightness_down: PRESS}
        write: 0D (*bri=-#) 0D
        reply: (*BRI=-#)

  - get: con
    settings:
      contrast: {range: [0, 100], category: diagnostic}
    examples:
      - read: 0D (*con=?#) 0D
        reply: (*CON=10#)
        means: {contrast: 10}

  - set: con
    set_data: (+)
    settings:
      contrast_up: {type: button}
    examples:
      - sets: {contrast_up: PRESS}
        write: 0D (*con=+#) 0D
        reply: (*CON=+#)

  - set: con
    set_data: (-)
    settings:
      contrast_down: {type: button}
    examples:
      - sets: {contrast_down: PRESS}
        write: 0D (*con=-#) 0D
        reply: (*CON=-#)

  - get: sharp
    settings:
      sharpness: {range: [0, 100], category: diagnostic}
    examples:
      - read: 0D (*sharp=?#) 0D
        reply: (*SHARP=10#)
        means: {sharpness: 10}

  - set: sharp
    set_data: (+)
    settings:
      sharpness_up: {type: button}
    examples:
      - sets: {sharpness_up: PRESS}
        write: 0D (*sharp=+#) 0D
        reply: (*SHARP=+#)

  - set: sharp
    set_data: (-)
    settings:
      sharpness_down: {type: button}
    examples:
      - sets: {sharpness_down: PRESS}
        write: 0D (*sharp=-#) 0D
        reply: (*SHARP=-#)

  - get: ct
    set: ct
    settings:
      color_temperature: {options: {Warm: warm, Normal: normal, Cool: cool, Native: native}}
    examples:
      - read: 0D (*ct=?#) 0D
        reply: (*CT=WARM#)
        means: {color_temperature: Warm}
      - sets: {color_temperature: Warm}
        write: 0D (*ct=warm#) 0D
        reply: (*CT=WARM#)

  - get: asp
    set: asp
    settings:
      aspect_ratio:
        {options: {"4:3": "4:3", "16:9": "16:9", "16:10": "16:10", Auto: auto, Letterbox: lbox,
         Wide: wide}}
    examples:
      - read: 0D (*asp=?#) 0D
        reply: (*ASP=16:9#)
        means: {aspect_ratio: "16:9"}
      - sets: {aspect_ratio: "16:9"}
        write: 0D (*asp=16:9#) 0D
        reply: (*ASP=16:9#)

  - get: lampm
    set: lampm
    settings:
      light_mode: {options: {Normal: lnor, Eco: eco, Smart eco: seco, Custom: custom}}
    examples:
      - read: 0D (*lampm=?#) 0D
        reply: (*LAMPM=ECO#)
        means: {light_mode: Eco}
      - sets: {light_mode: Eco}
        write: 0D (*lampm=eco#) 0D
        reply: (*LAMPM=ECO#)

  - get: ltim
    poll: sensors
    settings:
      lamp_hours: {range: [0, 999999]}
    examples:
      - read: 0D (*ltim=?#) 0D
        reply: (*LTIM=1383#)
        means: {lamp_hours: 1383}
      - reply: (*LTIM= 1383) 0D 0A
        means: {lamp_hours: 1383}

  # Some older models give their name bare.
  - get: modelname
    poll: identity
    report: [$code=$value, $value]
    settings:
      model: {type: text}
    examples:
      - read: 0D (*modelname=?#) 0D
        reply: (*MODELNAME=W4000i#)
        means: {model: W4000i}
      - reply: (>*modelname=?#W700) 0D 0A
        means: {model: W700}

  - get: macaddr
    poll: identity
    settings:
      mac_address: {type: text}
    examples:
      - read: 0D (*macaddr=?#) 0D
        reply: (*MACADDR=02:00:00:aa:bb:cc#)
        means: {mac_address: "02:00:00:aa:bb:cc"}

  - get: sysfwversion
    poll: identity
    settings:
      firmware: {type: text}
    examples:
      - read: 0D (*sysfwversion=?#) 0D
        reply: (*SYSFWVERSION=1.0.2#)
        means: {firmware: 1.0.2}

  - get: directpower
    set: directpower
    settings:
      power_on_behavior: {options: {Off: "off", On: "on"}}
    examples:
      - read: 0D (*directpower=?#) 0D
        reply: (DIRECTPOWER=OFF#)
        means: {power_on_behavior: Off}
      - sets: {power_on_behavior: On}
        write: 0D (*directpower=on#) 0D
        reply: (*DIRECTPOWER=ON#)

  - get: standbynet
    set: standbynet
    settings:
      network_standby: {type: switch}
    examples:
      - read: 0D (*standbynet=?#) 0D
        reply: (*STANDBYNET=ON#)
        means: {network_standby: ON}
      - sets: {network_standby: ON}
        write: 0D (*standbynet=on#) 0D
        reply: (*STANDBYNET=ON#)

  # A key has no code: its name is the whole request, and the acknowledgement.
  - set: key
    write: "\r*$value#\r"
    accepted: $value
    settings:
      key:
        {type: key, options: {Up: up, Down: down, Left: left, Right: right, OK: enter,
         Menu: menu=on, Exit: menu=off}}
    examples:
      - sets: {key: Up}
        write: 0D (*up#) 0D
        reply: (*UP#)
