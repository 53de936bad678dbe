# Epson projectors, from Epson's "ESC/VP21 command guide" and other clients. The first report of
# power and its ON are from a real projector. The other examples are worked out.
id: epson-escvp
name: ESC/VP21 projectors
manufacturer: Epson
models: [EB-*, EH-TW*, EH-LS*, EH-QB*, EH-QL*, EMP-*, "EF-##*", "EV-1##", "LS#####*", "LS###",
         PowerLite*, BrightLink*, Home Cinema*, Pro Cinema*, "Pro L#*", "Pro G#*"]
wire: text
tcp_port: 3629
login: escvp
timeout: 3s
boot_time: 100s
identifies_in_standby: true
text:
  read: "$code?\r"
  write: "$code $value\r"
  ends: ":"
  notice: IMEVENT=$value
  refused: ERR
  accepted: ""
  report: $code=$value
defaults:
  switch: {ON: ON, OFF: OFF}

commands:
  # The colon comes when the work is done, and a lamp may need three tries. Power is refused only
  # while the projector warms or cools.
  - get: PWR
    set: PWR
    poll: status
    timeout: 10s
    not_now: ERR
    settings:
      power:
        {type: switch, timeout_of_on: 100s, read_options: {ON: [01, 02], OFF: [04, 00, 09, 03,
         05]}}
      power_state:
        {read_only: true, options: {On: 01, Standby: [04, 00, 09], Cooling: 03, Warming: 02,
         Fault: 05}}
    examples:
      - read: (PWR?) 0D
        reply: (PWR=01) 0D (:)
        means: {power: ON, power_state: On}
      - reply: (PWR=03) 0D (:)
        means: {power: OFF, power_state: Cooling}
      - sets: {power: ON}
        write: (PWR ON) 0D
        reply: (:)

  - get: SOURCE
    set: SOURCE
    poll: status
    timeout: 10s
    settings:
      input:
        {options: {HDMI 1: 30, HDMI 2: A0, HDBaseT: 80, VGA 1: [10, 11, 14, 1F], VGA 2: 20,
         Video: 41, USB: 52, LAN: 53}}
    examples:
      - read: (SOURCE?) 0D
        reply: (SOURCE=30) 0D (:)
        means: {input: HDMI 1}
      - sets: {input: HDMI 1}
        write: (SOURCE 30) 0D
        reply: (:)

  - get: MUTE
    set: MUTE
    poll: status
    settings:
      av_mute: {type: switch, rare: false}
    examples:
      - read: (MUTE?) 0D
        reply: (MUTE=OFF) 0D (:)
        means: {av_mute: OFF}
      - sets: {av_mute: OFF}
        write: (MUTE OFF) 0D
        reply: (:)

  - get: FREEZE
    set: FREEZE
    settings:
      freeze: {type: switch}
    examples:
      - read: (FREEZE?) 0D
        reply: (FREEZE=OFF) 0D (:)
        means: {freeze: OFF}
      - sets: {freeze: OFF}
        write: (FREEZE OFF) 0D
        reply: (:)

  # The projector rounds these four to the steps of its menu, of which the volume has about 20. It
  # acknowledges once it has acted, so the first read after a write is final.
  - get: VOL
    set: VOL
    poll: status
    settings:
      volume: {range: [0, 255], stride: 13, settle_time: 0s}
    examples:
      - read: (VOL?) 0D
        reply: (VOL=128) 0D (:)
        means: {volume: 128}
      - sets: {volume: 128}
        write: (VOL 128) 0D
        reply: (:)

  - get: BRIGHT
    set: BRIGHT
    settings:
      brightness: {range: [0, 255], stride: 13, settle_time: 0s}
    examples:
      - read: (BRIGHT?) 0D
        reply: (BRIGHT=128) 0D (:)
        means: {brightness: 128}
      - sets: {brightness: 128}
        write: (BRIGHT 128) 0D
        reply: (:)

  - get: CONTRAST
    set: CONTRAST
    settings:
      contrast: {range: [0, 255], stride: 13, settle_time: 0s}
    examples:
      - read: (CONTRAST?) 0D
        reply: (CONTRAST=128) 0D (:)
        means: {contrast: 128}
      - sets: {contrast: 128}
        write: (CONTRAST 128) 0D
        reply: (:)

  - get: SHARP
    set: SHARP
    settings:
      sharpness: {range: [0, 255], stride: 13, settle_time: 0s}
    examples:
      - read: (SHARP?) 0D
        reply: (SHARP=128) 0D (:)
        means: {sharpness: 128}
      - sets: {sharpness: 128}
        write: (SHARP 128) 0D
        reply: (:)

  - get: CMODE
    set: CMODE
    settings:
      picture_mode:
        {options: {sRGB: 01, Presentation: 04, Dynamic: 06, Natural: 07, Bright cinema: 0C,
         DICOM: 0F, Cinema: 15}}
    examples:
      - read: (CMODE?) 0D
        reply: (CMODE=06) 0D (:)
        means: {picture_mode: Dynamic}
      - sets: {picture_mode: Dynamic}
        write: (CMODE 06) 0D
        reply: (:)

  - get: LUMINANCE
    set: LUMINANCE
    settings:
      light_mode: {options: {Normal: 00, Eco: 01, Medium: 02, Extended: 04, Custom: 05}}
    examples:
      - read: (LUMINANCE?) 0D
        reply: (LUMINANCE=00) 0D (:)
        means: {light_mode: Normal}
      - sets: {light_mode: Normal}
        write: (LUMINANCE 00) 0D
        reply: (:)

  # With Auto, the report has the mode that was chosen, and then 30.
  - get: ASPECT
    set: ASPECT
    settings:
      aspect_ratio:
        {options: {Normal: 00, "4:3": 10, "16:9": 20, Full: 40, Zoom: 50, Native: 60, Auto: [30,
         00 30, 10 30, 20 30, 40 30, 50 30, 60 30]}}
    examples:
      - read: (ASPECT?) 0D
        reply: (ASPECT=20) 0D (:)
        means: {aspect_ratio: "16:9"}
      - reply: (ASPECT=20 30) 0D (:)
        means: {aspect_ratio: Auto}
      - sets: {aspect_ratio: Auto}
        write: (ASPECT 30) 0D
        reply: (:)

  - get: LAMP
    poll: sensors
    settings:
      lamp_hours: {word: 0, range: [0, 999999]}
    examples:
      - read: (LAMP?) 0D
        reply: (LAMP=1234) 0D (:)
        means: {lamp_hours: 1234}

  - get: ONTIME
    poll: sensors
    settings:
      operating_hours: {word: 0, range: [0, 999999]}
    examples:
      - read: (ONTIME?) 0D
        reply: (ONTIME=2345) 0D (:)
        means: {operating_hours: 2345}

  - get: SIGNAL
    poll: status
    settings:
      signal: {type: switch, options: {ON: 01, OFF: [00, FF]}}
      signal_state: {options: {Normal: 01, No signal: 00, Unsupported: FF}}
    examples:
      - read: (SIGNAL?) 0D
        reply: (SIGNAL=01) 0D (:)
        means: {signal: ON, signal_state: Normal}

  - get: ERR
    poll: sensors
    settings:
      fault_code: {options: {No fault: 00, Fan: 01, Lamp: [03, 06], Temperature: 04, Cover: 07}}
      fault: {type: listed, OFF: 00}
    examples:
      - read: (ERR?) 0D
        reply: (ERR=00) 0D (:)
        means: {fault_code: No fault, fault: OFF}
      - reply: (ERR=04) 0D (:)
        means: {fault_code: Temperature, fault: ON}

  - get: SNO
    poll: identity
    settings:
      serial_number: {type: text}
    examples:
      - read: (SNO?) 0D
        reply: (SNO=X4ZK0100123) 0D (:)
        means: {serial_number: X4ZK0100123}

  - set: KEY
    settings:
      key:
        {type: key, options: {Menu: 03, Back: 05, OK: 16, Up: 35, Down: 36, Left: 37, Right: 38,
         Volume up: 56, Volume down: 57}}
    examples:
      - sets: {key: Menu}
        write: (KEY 03) 0D
        reply: (:)
