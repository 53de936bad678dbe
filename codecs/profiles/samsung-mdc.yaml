# Samsung signage, from the "Multiple Display Control Protocol" of 2015 and from clients of later
# editions. An example that names a source is a real display's; the rest follow the frame's rules.
id: samsung-mdc
name: MDC
manufacturer: Samsung
models: [QB##*, QM##*, QH##*, DB##*, DM##*, DH##*, PM##F*, PM##H*, UD##*, OM##*, OH##*, LH##QB*,
         LH##QM*, LH##QH*, LH##DB*, LH##DM*, LH##MD*, LH##WM*, MD##B*, MD##C*, ME##A*, ME##B*,
         ME##C*, WM##A*, WM##B*, WM##R*, "4#0MX*"]
wire: mdc
baud: 9600
tcp_port: 1515
address: 0
other_addresses: [1, 255]
timeout: 2s
boot_time: 40s
probes: [power, model]

commands:
  # One read holds all four, and each is written under its own code. Models without sound
  # report FF. A write of the volume ends the mute. In standby, some answer only the read 11.
  - get: 00
    standby_get: 11
    set: 11
    poll: status
    settings:
      power: {type: switch}
      volume: {at: 1, set: 12, range: [0, 100], unknown: [FF], pause: 100ms}
      mute: {at: 2, set: 13, type: switch, unknown: [FF]}
      input:
        at: 3
        set: 14
        pause: 2s
        # The second code of a pair is the same connector with another kind of signal.
        options:
          HDMI 1: [21, 22]
          HDMI 2: [23, 24]
          HDMI 3: [31, 32]
          HDMI 4: [33, 34]
          DisplayPort 1: 25
          DisplayPort 2: 26
          DisplayPort 3: 27
          DVI: [18, 1F]
          VGA: 14
          HDBaseT: 55
          Plug-in module: 50
          OCM: 56
          MagicInfo: 20
          MagicInfo S: 60
          Screen mirroring: 61
          Internal or USB: 62
          URL launcher: 63
          Whiteboard: 64
          Web browser: 65
          Remote workspace: 66
          BNC: 1E
          Component: 08
          AV 1: 0C
          AV 2: 0D
          S-Video: 04
          SCART: 0E
          Digital TV: 40
          Analog TV: 30
    examples:
      - read: AA 00 00 00 00
        reply: AA FF 00 09 41 00 01 14 00 21 10 00 00 8F
        means: {power: ON, volume: 20, mute: OFF, input: HDMI 1}
      # From museumsvictoria/nodel-recipes.
      - reply: AA FF 00 09 41 00 01 00 00 14 10 00 00 6E
        means: {power: ON, volume: 0, mute: OFF, input: VGA}
      # From bitfocus/companion-module-samsung-display.
      - sets: {power: ON}
        write: AA 11 01 01 01 14
        reply: AA FF 01 03 41 11 01 56
      - sets: {power: OFF}
        write: AA 11 01 01 00 13
        reply: AA FF 01 03 41 11 00 55
      - sets: {volume: 20}
        write: AA 12 00 01 14 27
      - sets: {mute: ON}
        write: AA 13 00 01 01 15
      - sets: {input: HDMI 2}
        write: AA 14 00 01 23 38

  - set: 11
    set_data: 02
    settings:
      reboot: {type: button}
    examples:
      - sets: {reboot: PRESS}
        write: AA 11 00 01 02 14

  # A write switches the timed backlight off, and the one that is not in use reports FF.
  - get: 58
    set: 58
    settings:
      backlight: {range: [0, 100], unknown: [FF], invalidates: [backlight_night], barrier: false}
    examples:
      - read: AA 58 00 00 58
        reply: AA FF 00 03 41 58 32 CD
        means: {backlight: 50}
      - sets: {backlight: 50}
        write: AA 58 00 01 32 8B

  - get: F9
    set: F9
    settings:
      picture_mute: {type: switch}
    examples:
      - read: AA F9 00 00 F9
        reply: AA FF 00 03 41 F9 01 3D
        means: {picture_mute: ON}
      - sets: {picture_mute: ON}
        write: AA F9 00 01 01 FB

  - set: 62
    set_data: 00
    settings:
      volume_up: {type: button, rare: true}
    examples:
      - sets: {volume_up: PRESS}
        write: AA 62 00 01 00 63

  - set: 62
    set_data: 01
    settings:
      volume_down: {type: button, rare: true}
    examples:
      - sets: {volume_down: PRESS}
        write: AA 62 00 01 01 64

  - set: 61
    set_data: 00
    settings:
      channel_up: {type: button}
    examples:
      - sets: {channel_up: PRESS}
        write: AA 61 00 01 00 62

  - set: 61
    set_data: 01
    settings:
      channel_down: {type: button}
    examples:
      - sets: {channel_down: PRESS}
        write: AA 61 00 01 01 63

  - get: 0D
    poll: sensors
    settings:
      lamp_fault: {type: switch}
      temperature_fault: {at: 1, type: switch}
      light_sensor_fault: {at: 2, type: switch, options: {ON: 01, OFF: [02, 00]}}
      signal: {at: 3, type: switch, options: {ON: 00, OFF: 01}, unknown: [02]}
      temperature: {at: 4, range: [0, 125]}
      fan_fault: {at: 5, type: switch, options: {ON: 01, OFF: [00, 02]}}
    examples:
      # From museumsvictoria/nodel-recipes.
      - read: AA 0D 01 00 0E
        reply: AA FF 01 08 41 0D 00 00 02 00 36 00 8E
        means: {fault: OFF, light_sensor_fault: OFF, signal: ON, temperature: 54}
      # Neither no signal nor a part that is not fitted is a fault.
      - read: AA 0D 00 00 0D
        reply: AA FF 00 08 41 0D 00 00 00 01 28 02 80
        means: {fault: OFF, signal: OFF, fan_fault: OFF}
      - read: AA 0D 00 00 0D
        reply: AA FF 00 08 41 0D 00 00 02 00 28 01 80
        means: {fault: ON, fan_fault: ON, lamp_fault: OFF}

  # In units of ten minutes, in two bytes or three.
  - get: 83
    poll: sensors
    settings:
      operating_hours: {type: number, size: any, divide: 6}
    examples:
      # A QM55B-T, from the tracker of vgavro/samsung-mdc.
      - read: AA 83 00 00 83
        reply: AA FF 00 05 41 83 00 06 86 54
        means: {operating_hours: 278}
      - read: AA 83 00 00 83
        reply: AA FF 00 04 41 83 00 0B D2
        means: {operating_hours: 1}

  - get: 50
    poll: sensors
    get_data: 00
    report_data: 00
    settings:
      illuminance: {type: number, size: 2, at: 1}
    examples:
      - read: AA 50 00 01 00 51
        reply: AA FF 00 05 41 50 00 01 2C C2
        means: {illuminance: 300}

  - get: 8F
    set: 8F
    settings:
      fan_mode:
        {rare: true, options: {Manual: 00, Auto: 01, Off: 02, On: 03}, invalidates: [fan_level],
         barrier: false}
    examples:
      - read: AA 8F 00 00 8F
        reply: AA FF 00 03 41 8F 01 D3
        means: {fan_mode: Auto}
      - sets: {fan_mode: Auto}
        write: AA 8F 00 01 01 91

  - get: 44
    set: 44
    also_sets: {fan_mode: Manual}
    settings:
      fan_level: {range: [0, 100]}
    examples:
      - read: AA 44 00 00 44
        reply: AA FF 00 03 41 44 32 B9
        means: {fan_level: 50}
      - sets: {fan_level: 50}
        write: AA 44 00 01 32 77

  - get: 85
    set: 85
    settings:
      shutdown_temperature: {range: [75, 124]}
    examples:
      - read: AA 85 00 00 85
        reply: AA FF 00 03 41 85 50 18
        means: {shutdown_temperature: 80}
      - sets: {shutdown_temperature: 80}
        write: AA 85 00 01 50 D6

  - get: 24
    set: 24
    settings:
      contrast: {range: [0, 100], unknown: [FF]}
    examples:
      - read: AA 24 00 00 24
        reply: AA FF 00 03 41 24 32 99
        means: {contrast: 50}
      - sets: {contrast: 50}
        write: AA 24 00 01 32 57

  - get: 25
    set: 25
    settings:
      brightness: {range: [0, 100], unknown: [FF]}
    examples:
      - read: AA 25 00 00 25
        reply: AA FF 00 03 41 25 32 9A
        means: {brightness: 50}
      - sets: {brightness: 50}
        write: AA 25 00 01 32 58

  - get: 26
    set: 26
    settings:
      sharpness: {range: [0, 100], unknown: [FF]}
    examples:
      - read: AA 26 00 00 26
        reply: AA FF 00 03 41 26 32 9B
        means: {sharpness: 50}
      - sets: {sharpness: 50}
        write: AA 26 00 01 32 59

  - get: 27
    set: 27
    settings:
      saturation: {range: [0, 100], unknown: [FF], rare: true}
    examples:
      - read: AA 27 00 00 27
        reply: AA FF 00 03 41 27 32 9C
        means: {saturation: 50}
      - sets: {saturation: 50}
        write: AA 27 00 01 32 5A

  - get: 28
    set: 28
    settings:
      hue: {range: [0, 100], step: 2, unknown: [FF]}
    examples:
      - read: AA 28 00 00 28
        reply: AA FF 00 03 41 28 32 9D
        means: {hue: 50}
      - sets: {hue: 50}
        write: AA 28 00 01 32 5B

  - get: 37
    set: 37
    settings:
      pc_contrast: {range: [0, 100], unknown: [FF]}
    examples:
      - read: AA 37 00 00 37
        reply: AA FF 00 03 41 37 32 AC
        means: {pc_contrast: 50}
      - sets: {pc_contrast: 50}
        write: AA 37 00 01 32 6A

  - get: 38
    set: 38
    settings:
      pc_brightness: {range: [0, 100], unknown: [FF]}
    examples:
      - read: AA 38 00 00 38
        reply: AA FF 00 03 41 38 32 AD
        means: {pc_brightness: 50}
      - sets: {pc_brightness: 50}
        write: AA 38 00 01 32 6B

  - get: 71
    set: 71
    settings:
      picture_mode:
        options:
          Shop video: 20
          Shop text: 21
          Office video: 22
          Office text: 23
          Terminal video: 24
          Terminal text: 25
          Video wall video: 26
          Video wall text: 27
          Calibration: 16
          Dynamic: 00
          Standard: 01
          Movie: 02
          Custom: 03
          Natural: 04
          Video calibration: 05
          Entertain: 10
          Internet: 11
          Text: 12
          PC custom: 13
          Advertisement: 14
          Information: 15
          HDR plus: 30
          Off: 50
    examples:
      - read: AA 71 00 00 71
        reply: AA FF 00 03 41 71 21 D5
        means: {picture_mode: Shop text}
      - sets: {picture_mode: Shop text}
        write: AA 71 00 01 21 93

  - get: 3E
    set: 3E
    settings:
      color_tone:
        options: {Cool 2: 00, Cool 1: 01, Normal: 02, Warm 1: 03, Warm 2: 04, Natural: 05, Off: 50}
    examples:
      - read: AA 3E 00 00 3E
        reply: AA FF 00 03 41 3E 01 82
        means: {color_tone: Cool 1}
      - sets: {color_tone: Cool 1}
        write: AA 3E 00 01 01 40

  - get: 3F
    set: 3F
    settings:
      color_temperature:
        options:
          2800K: 1C
          3000K: 1E
          3500K: 23
          4000K: 28
          4500K: 2D
          5000K: 32
          5500K: 37
          6000K: 3C
          6500K: 41
          7000K: 46
          7500K: 4B
          8000K: 50
          8500K: 55
          9000K: 5A
          9500K: 5F
          10000K: 64
          10500K: 69
          11000K: 6E
          11500K: 73
          12000K: 78
          12500K: 7D
          13000K: 82
          13500K: 87
          14000K: 8C
          14500K: 91
          15000K: 96
          15500K: 9B
          16000K: A0
    examples:
      - read: AA 3F 00 00 3F
        reply: AA FF 00 03 41 3F 41 C3
        means: {color_temperature: 6500K}
      - sets: {color_temperature: 6500K}
        write: AA 3F 00 01 41 81

  - get: 15
    set: 15
    settings:
      aspect_ratio:
        options:
          "16:9": 01
          "PC 16:9": 10
          "4:3": 0B
          "PC 4:3": 18
          "21:9": 32
          "PC 21:9": 21
          Custom: 0D
          PC custom: 22
          PC original: 20
          Auto wide: 00
          Zoom: 04
          Zoom 1: 05
          Zoom 2: 06
          Wide zoom: 31
          Screen fit: 09
          Wide fit: 0C
          Smart view 1: 0E
          Smart view 2: 0F
    examples:
      - read: AA 15 00 00 15
        reply: AA FF 00 03 41 15 10 68
        means: {aspect_ratio: "PC 16:9"}
      - sets: {aspect_ratio: "PC 16:9"}
        write: AA 15 00 01 10 26

  - get: 18
    set: 18
    settings:
      screen_mode: {options: {"16:9": 01, Zoom: 04, "4:3": 0B, Wide zoom: 31}}
    examples:
      - read: AA 18 00 00 18
        reply: AA FF 00 03 41 18 04 5F
        means: {screen_mode: Zoom}
      - sets: {screen_mode: Zoom}
        write: AA 18 00 01 04 1D

  - get: 29
    set: 29
    settings:
      red_gain: {range: [0, 100], unknown: [FF]}
    examples:
      - read: AA 29 00 00 29
        reply: AA FF 00 03 41 29 32 9E
        means: {red_gain: 50}
      - sets: {red_gain: 50}
        write: AA 29 00 01 32 5C

  - get: 2A
    set: 2A
    settings:
      green_gain: {range: [0, 100], unknown: [FF]}
    examples:
      - read: AA 2A 00 00 2A
        reply: AA FF 00 03 41 2A 32 9F
        means: {green_gain: 50}
      - sets: {green_gain: 50}
        write: AA 2A 00 01 32 5D

  - get: 2B
    set: 2B
    settings:
      blue_gain: {range: [0, 100], unknown: [FF]}
    examples:
      - read: AA 2B 00 00 2B
        reply: AA FF 00 03 41 2B 32 A0
        means: {blue_gain: 50}
      - sets: {blue_gain: 50}
        write: AA 2B 00 01 32 5E

  - get: 87
    set: 87
    settings:
      dynamic_contrast: {options: {Off: 00, Low: 01, Medium: 02, High: 03}}
    examples:
      - read: AA 87 00 00 87
        reply: AA FF 00 03 41 87 01 CB
        means: {dynamic_contrast: Low}
      - sets: {dynamic_contrast: Low}
        write: AA 87 00 01 01 89

  - get: 73
    set: 73
    settings:
      noise_reduction:
        options: {Off: 00, Low: 01, Medium: 02, High: 03, Auto: 04, Auto visualization: 05}
    examples:
      - read: AA 73 00 00 73
        reply: AA FF 00 03 41 73 01 B7
        means: {noise_reduction: Low}
      - sets: {noise_reduction: Low}
        write: AA 73 00 01 01 75

  - get: 94
    set: 94
    settings:
      black_level: {options: {Normal: 00, Low: 01, Auto: 02}}
    examples:
      - read: AA 94 00 00 94
        reply: AA FF 00 03 41 94 01 D8
        means: {black_level: Low}
      - sets: {black_level: Low}
        write: AA 94 00 01 01 96

  - get: 79
    set: 79
    settings:
      film_mode: {options: {Off: 00, Auto 1: 01, Auto 2: 02, Cinema smooth: 03}}
    examples:
      - read: AA 79 00 00 79
        reply: AA FF 00 03 41 79 01 BD
        means: {film_mode: Auto 1}
      - sets: {film_mode: Auto 1}
        write: AA 79 00 01 01 7B

  - get: 96
    set: 96
    settings:
      gamma:
        options:
          "0": 00
          "1": 01
          "2": 02
          "3": 03
          "4": 04
          "5": 05
          "-1": 11
          "-2": 12
          "-3": 13
          "-4": 14
          "-5": 15
          Custom: 20
    examples:
      - read: AA 96 00 00 96
        reply: AA FF 00 03 41 96 01 DA
        means: {gamma: "1"}
      - sets: {gamma: "1"}
        write: AA 96 00 01 01 98

  - get: 5A
    set: 5A
    settings:
      inverse: {type: switch}
    examples:
      - read: AA 5A 00 00 5A
        reply: AA FF 00 03 41 5A 01 9E
        means: {inverse: ON}
      - sets: {inverse: ON}
        write: AA 5A 00 01 01 5C

  - get: 86
    set: 86
    settings:
      auto_brightness: {type: switch, rare: true}
    examples:
      - read: AA 86 00 00 86
        reply: AA FF 00 03 41 86 01 CA
        means: {auto_brightness: ON}
      - sets: {auto_brightness: ON}
        write: AA 86 00 01 01 88

  - get: 57
    set: 57
    settings:
      backlight_day_time: {type: time, parts: [hour, minute, am]}
      backlight_day: {at: 3, range: [0, 100], unknown: [FF]}
      backlight_night_time: {at: 4, type: time, parts: [hour, minute, am]}
      backlight_night:
        {at: 7, range: [0, 100], unknown: [FF], invalidates: [backlight], barrier: false}
    examples:
      - read: AA 57 00 00 57
        reply: AA FF 00 0A 41 57 08 00 01 64 09 1E 00 14 49
        means: {backlight_day_time: "08:00", backlight_night_time: "21:30", backlight_night: 20}
      - before: AA FF 00 0A 41 57 08 00 01 64 09 1E 00 14 49
        sets: {backlight_night_time: "00:00"}
        write: AA 57 00 08 08 00 01 64 0C 00 01 14 ED

  - set: 3D
    set_data: 00
    settings:
      auto_adjust: {type: button}
    examples:
      - sets: {auto_adjust: PRESS}
        write: AA 3D 00 01 00 3E

  - set: 31
    set_data: 00
    settings:
      move_left: {type: button}
    examples:
      - sets: {move_left: PRESS}
        write: AA 31 00 01 00 32

  - set: 31
    set_data: 01
    settings:
      move_right: {type: button}
    examples:
      - sets: {move_right: PRESS}
        write: AA 31 00 01 01 33

  - set: 32
    set_data: 00
    settings:
      move_up: {type: button}
    examples:
      - sets: {move_up: PRESS}
        write: AA 32 00 01 00 33

  - set: 32
    set_data: 01
    settings:
      move_down: {type: button}
    examples:
      - sets: {move_down: PRESS}
        write: AA 32 00 01 01 34

  - get: 4C
    set: 4C
    settings:
      pixel_shift: {type: switch}
      pixel_shift_dots: {at: 1, range: [0, 4]}
      pixel_shift_lines: {at: 2, range: [0, 4]}
      pixel_shift_interval: {at: 3, range: [1, 4]}
    examples:
      - read: AA 4C 00 00 4C
        reply: AA FF 00 06 41 4C 00 02 03 04 9B
        means: {pixel_shift: OFF, pixel_shift_dots: 2, pixel_shift_lines: 3}
      - before: AA FF 00 06 41 4C 00 02 03 04 9B
        sets: {pixel_shift: ON}
        write: AA 4C 00 04 01 02 03 04 5A

  - get: 59
    set: 59
    settings:
      anti_burn_in:
        options:
          Off: 00
          Pattern: 01
          White: 02
          Scroll: 03
          Bar: 04
          Eraser: 06
          Pixel: 07
          Rolling bar: 10
          Fading: 11
    examples:
      - read: AA 59 00 00 59
        reply: AA FF 00 03 41 59 01 9D
        means: {anti_burn_in: Pattern}
      - sets: {anti_burn_in: Pattern}
        write: AA 59 00 01 01 5B

  - get: 72
    set: 72
    settings:
      sound_mode:
        options:
          Standard: 00
          Music: 01
          Movie: 02
          Speech: 03
          Custom: 04
          Amplify: 05
          Optimized: 06
    examples:
      - read: AA 72 00 00 72
        reply: AA FF 00 03 41 72 01 B6
        means: {sound_mode: Music}
      - sets: {sound_mode: Music}
        write: AA 72 00 01 01 74

  - get: 68
    set: 68
    settings:
      speaker: {options: {Internal: 00, External: 01}}
    examples:
      - read: AA 68 00 00 68
        reply: AA FF 00 03 41 68 01 AC
        means: {speaker: External}
      - sets: {speaker: External}
        write: AA 68 00 01 01 6A

  - get: 48
    set: 48
    settings:
      auto_volume: {options: {Off: 00, Normal: 01, Night: 02}}
    examples:
      - read: AA 48 00 00 48
        reply: AA FF 00 03 41 48 01 8C
        means: {auto_volume: Normal}
      - sets: {auto_volume: Normal}
        write: AA 48 00 01 01 4A

  - get: 2C
    set: 2C
    settings:
      treble: {range: [0, 100], unknown: [FF], rare: true}
    examples:
      - read: AA 2C 00 00 2C
        reply: AA FF 00 03 41 2C 32 A1
        means: {treble: 50}
      - sets: {treble: 50}
        write: AA 2C 00 01 32 5F

  - get: 2D
    set: 2D
    settings:
      bass: {range: [0, 100], unknown: [FF], rare: true}
    examples:
      - read: AA 2D 00 00 2D
        reply: AA FF 00 03 41 2D 32 A2
        means: {bass: 50}
      - sets: {bass: 50}
        write: AA 2D 00 01 32 60

  - get: 2E
    set: 2E
    settings:
      balance: {range: [0, 100], unknown: [FF], rare: true}
    examples:
      - read: AA 2E 00 00 2E
        reply: AA FF 00 03 41 2E 32 A3
        means: {balance: 50}
      - sets: {balance: 50}
        write: AA 2E 00 01 32 61

  - get: 51
    set: 51
    settings:
      equalizer_100hz: {range: [-10, 10], offset: -10}
    examples:
      - read: AA 51 00 00 51
        reply: AA FF 00 03 41 51 07 9B
        means: {equalizer_100hz: -3}
      - sets: {equalizer_100hz: -3}
        write: AA 51 00 01 07 59

  - get: 52
    set: 52
    settings:
      equalizer_300hz: {range: [-10, 10], offset: -10}
    examples:
      - read: AA 52 00 00 52
        reply: AA FF 00 03 41 52 07 9C
        means: {equalizer_300hz: -3}
      - sets: {equalizer_300hz: -3}
        write: AA 52 00 01 07 5A

  - get: 53
    set: 53
    settings:
      equalizer_1khz: {range: [-10, 10], offset: -10}
    examples:
      - read: AA 53 00 00 53
        reply: AA FF 00 03 41 53 07 9D
        means: {equalizer_1khz: -3}
      - sets: {equalizer_1khz: -3}
        write: AA 53 00 01 07 5B

  - get: 54
    set: 54
    settings:
      equalizer_3khz: {range: [-10, 10], offset: -10}
    examples:
      - read: AA 54 00 00 54
        reply: AA FF 00 03 41 54 07 9E
        means: {equalizer_3khz: -3}
      - sets: {equalizer_3khz: -3}
        write: AA 54 00 01 07 5C

  - get: 55
    set: 55
    settings:
      equalizer_10khz: {range: [-10, 10], offset: -10}
    examples:
      - read: AA 55 00 00 55
        reply: AA FF 00 03 41 55 07 9F
        means: {equalizer_10khz: -3}
      - sets: {equalizer_10khz: -3}
        write: AA 55 00 01 07 5D

  - get: B5
    set: B5
    settings:
      network_standby: {type: switch}
    examples:
      - read: AA B5 00 00 B5
        reply: AA FF 00 03 41 B5 01 F9
        means: {network_standby: ON}
      - sets: {network_standby: ON}
        write: AA B5 00 01 01 B7

  - get: 33
    set: 33
    settings:
      power_on_behavior: {options: {Off: 00, On: 01}}
    examples:
      - read: AA 33 00 00 33
        reply: AA FF 00 03 41 33 01 77
        means: {power_on_behavior: On}
      - sets: {power_on_behavior: On}
        write: AA 33 00 01 01 35

  - get: 4A
    set: 4A
    settings:
      signal_standby: {options: {Off: 00, On: 01, Auto: 02}}
    examples:
      - read: AA 4A 00 00 4A
        reply: AA FF 00 03 41 4A 01 8E
        means: {signal_standby: On}
      - sets: {signal_standby: On}
        write: AA 4A 00 01 01 4C

  - get: 92
    set: 92
    settings:
      power_save_level: {options: {Off: 00, Low: 01, Medium: 02, High: 03, Picture off: 04}}
    examples:
      - read: AA 92 00 00 92
        reply: AA FF 00 03 41 92 01 D6
        means: {power_save_level: Low}
      - sets: {power_save_level: Low}
        write: AA 92 00 01 01 94

  - get: C6
    set: C6
    get_data: 81
    report_data: 81
    set_data: 81
    settings:
      auto_power_off: {at: 1, options: {Off: 00, 4 h: 01, 6 h: 02, 8 h: 03, 16 h: 04}}
    examples:
      - read: AA C6 00 01 81 48
        reply: AA FF 00 04 41 C6 81 01 8C
        means: {auto_power_off: 4 h}
      - sets: {auto_power_off: 4 h}
        write: AA C6 00 02 81 01 4A

  - get: CA
    set: CA
    get_data: A1
    report_data: A1
    set_data: A1
    settings:
      no_signal_power_off:
        at: 1
        options: {Off: 00, 15 min: 01, 30 min: 02, 60 min: 03, 10 min: 04}
    examples:
      - read: AA CA 00 01 A1 6C
        reply: AA FF 00 04 41 CA A1 01 B0
        means: {no_signal_power_off: 15 min}
      - sets: {no_signal_power_off: 15 min}
        write: AA CA 00 02 A1 01 6E

  - get: CA
    set: CA
    get_data: 83
    report_data: 83
    set_data: 83
    settings:
      power_on_delay: {at: 1, range: [0, 255], unit: s}
    examples:
      - read: AA CA 00 01 83 4E
        reply: AA FF 00 04 41 CA 83 05 96
        means: {power_on_delay: 5}
      - sets: {power_on_delay: 5}
        write: AA CA 00 02 83 05 54

  - get: CA
    set: CA
    get_data: 91
    report_data: 91
    set_data: 91
    settings:
      power_button: {at: 1, options: {On only: 00, On and off: 01}}
    examples:
      - read: AA CA 00 01 91 5C
        reply: AA FF 00 04 41 CA 91 01 A0
        means: {power_button: On and off}
      - sets: {power_button: On and off}
        write: AA CA 00 02 91 01 5E

  - get: 36
    set: 36
    settings:
      remote_enabled: {type: switch}
    examples:
      - read: AA 36 00 00 36
        reply: AA FF 00 03 41 36 01 7A
        means: {remote_enabled: ON}
      - sets: {remote_enabled: ON}
        write: AA 36 00 01 01 38

  - get: 5F
    set: 5F
    settings:
      keypad_lock: {type: switch}
    examples:
      - read: AA 5F 00 00 5F
        reply: AA FF 00 03 41 5F 01 A3
        means: {keypad_lock: ON}
      - sets: {keypad_lock: ON}
        write: AA 5F 00 01 01 61

  - get: 77
    set: 77
    settings:
      remote_and_keypad_enabled:
        {type: switch, options: {ON: 00, OFF: 01}, invalidates: [remote_enabled, keypad_lock],
         barrier: false}
    examples:
      - read: AA 77 00 00 77
        reply: AA FF 00 03 41 77 00 BA
        means: {remote_and_keypad_enabled: ON}
      - sets: {remote_and_keypad_enabled: ON}
        write: AA 77 00 01 00 78

  - get: 5D
    set: 5D
    settings:
      safety_lock: {type: switch}
    examples:
      - read: AA 5D 00 00 5D
        reply: AA FF 00 03 41 5D 01 A1
        means: {safety_lock: ON}
      - sets: {safety_lock: ON}
        write: AA 5D 00 01 01 5F

  - get: 70
    set: 70
    settings:
      osd: {type: switch}
    examples:
      - read: AA 70 00 00 70
        reply: AA FF 00 03 41 70 01 B4
        means: {osd: ON}
      - sets: {osd: ON}
        write: AA 70 00 01 01 72

  - get: A3
    settings:
      osd_source: {type: switch, bits: 0}
      osd_not_optimum: {type: switch, bits: 1}
      osd_no_signal: {type: switch, bits: 2}
      osd_mdc: {type: switch, bits: 3}
      osd_schedule: {type: switch, bits: 4}
    examples:
      - read: AA A3 00 00 A3
        reply: AA FF 00 03 41 A3 05 EB
        means: {osd_source: ON, osd_not_optimum: OFF, osd_no_signal: ON, osd_mdc: OFF}

  - set: B9
    settings:
      show_id: {type: switch}
    examples:
      - sets: {show_id: ON}
        write: AA B9 00 01 01 BB

  - set: 34
    set_data: 00
    settings:
      menu_close: {type: button}
    examples:
      - sets: {menu_close: PRESS}
        write: AA 34 00 01 00 35

  - get: C8
    set: C8
    get_data: 81
    report_data: 81
    set_data: 81
    settings:
      menu_orientation:
        at: 1
        options: {Landscape: 00, Portrait 270: 01, Landscape 180: 02, Portrait 90: 03}
    examples:
      - read: AA C8 00 01 81 4A
        reply: AA FF 00 04 41 C8 81 01 8E
        means: {menu_orientation: Portrait 270}
      - sets: {menu_orientation: Portrait 270}
        write: AA C8 00 02 81 01 4C

  - get: C8
    set: C8
    get_data: 82
    report_data: 82
    set_data: 82
    settings:
      source_orientation:
        at: 1
        options: {Landscape: 00, Portrait 270: 01, Landscape 180: 02, Portrait 90: 03}
    examples:
      - read: AA C8 00 01 82 4B
        reply: AA FF 00 04 41 C8 82 01 8F
        means: {source_orientation: Portrait 270}
      - sets: {source_orientation: Portrait 270}
        write: AA C8 00 02 82 01 4D

  - get: C8
    set: C8
    get_data: 84
    report_data: 84
    set_data: 84
    settings:
      pip_orientation:
        at: 1
        options: {Landscape: 00, Portrait 270: 01, Landscape 180: 02, Portrait 90: 03}
    examples:
      - read: AA C8 00 01 84 4D
        reply: AA FF 00 04 41 C8 84 01 91
        means: {pip_orientation: Portrait 270}
      - sets: {pip_orientation: Portrait 270}
        write: AA C8 00 02 84 01 4F

  - get: C8
    set: C8
    get_data: 83
    report_data: 83
    set_data: 83
    settings:
      rotated_aspect_ratio: {at: 1, options: {Full screen: 00, Original: 01}}
    examples:
      - read: AA C8 00 01 83 4C
        reply: AA FF 00 04 41 C8 83 01 90
        means: {rotated_aspect_ratio: Original}
      - sets: {rotated_aspect_ratio: Original}
        write: AA C8 00 02 83 01 4E

  - get: C8
    set: C8
    get_data: 85
    report_data: 85
    set_data: 85
    settings:
      menu_size: {at: 1, options: {Original: 00, Medium: 01, Small: 02}}
    examples:
      - read: AA C8 00 01 85 4E
        reply: AA FF 00 04 41 C8 85 01 92
        means: {menu_size: Medium}
      - sets: {menu_size: Medium}
        write: AA C8 00 02 85 01 50

  - get: CA
    set: CA
    get_data: 81
    report_data: 81
    set_data: 81
    settings:
      auto_signal_detection: {type: switch, at: 1}
    examples:
      - read: AA CA 00 01 81 4C
        reply: AA FF 00 04 41 CA 81 01 90
        means: {auto_signal_detection: ON}
      - sets: {auto_signal_detection: ON}
        write: AA CA 00 02 81 01 4E

  - get: CA
    set: CA
    get_data: 70
    report_data: 70
    set_data: 70
    settings:
      cec: {type: switch, at: 1}
    examples:
      - read: AA CA 00 01 70 3B
        reply: AA FF 00 04 41 CA 70 01 7F
        means: {cec: ON}
      - sets: {cec: ON}
        write: AA CA 00 02 70 01 3D

  - get: CA
    set: CA
    get_data: 82
    report_data: 82
    settings:
      failover_recovery: {at: 1, type: switch}
      failover_primary: {at: 2, options_from: input, unknown: [00]}
      failover_secondary: {at: 3, options_from: input, unknown: [00]}
    examples:
      - read: AA CA 00 01 82 4D
        reply: AA FF 00 06 41 CA 82 01 21 23 D7
        means: {failover_recovery: ON, failover_primary: HDMI 1}
      - before: AA FF 00 06 41 CA 82 01 21 23 D7
        sets: {failover_secondary: DisplayPort 1}
        write: AA CA 00 04 82 01 21 25 97

  - get: C7
    set: C7
    get_data: 81
    report_data: 81
    set_data: 81
    settings:
      play_via: {at: 1, options: {MagicInfo: 00, URL launcher: 01, MagicIWB: 02}}
    examples:
      - read: AA C7 00 01 81 49
        reply: AA FF 00 04 41 C7 81 01 8D
        means: {play_via: URL launcher}
      - sets: {play_via: URL launcher}
        write: AA C7 00 02 81 01 4B

  - set: 1C
    set_data: 81
    settings:
      magicinfo_channel: {at: 1, size: 2, range: [0, 65535]}
    examples:
      - sets: {magicinfo_channel: 258}
        write: AA 1C 00 03 81 01 02 A3

  - get: 1C
    set: 1C
    get_data: 83
    report_data: 83
    set_data: 83
    settings:
      magicinfo_orientation: {at: 1, options_from: menu_orientation}
    examples:
      - read: AA 1C 00 01 83 A0
        reply: AA FF 00 04 41 1C 83 01 E4
        means: {magicinfo_orientation: Portrait 270}
      - sets: {magicinfo_orientation: Portrait 270}
        write: AA 1C 00 02 83 01 A2

  - get: 3C
    set: 3C
    settings:
      pip_mode: {options: {Off: 00, PIP: 01}}
    examples:
      - read: AA 3C 00 00 3C
        reply: AA FF 00 03 41 3C 01 80
        means: {pip_mode: PIP}
      - sets: {pip_mode: PIP}
        write: AA 3C 00 01 01 3E

  - get: 40
    set: 40
    settings:
      pip_input_2: {options_from: input}
    examples:
      - read: AA 40 00 00 40
        reply: AA FF 00 03 41 40 23 A6
        means: {pip_input_2: HDMI 2}
      - sets: {pip_input_2: HDMI 2}
        write: AA 40 00 01 23 64

  - get: 42
    set: 42
    settings:
      pip_size:
        options:
          Off: 00
          Small: 08
          Medium: 06
          Large: 07
          Double window: 04
          Double wide: 05
          POP: 09
          Custom: 10
    examples:
      - read: AA 42 00 00 42
        reply: AA FF 00 03 41 42 08 8D
        means: {pip_size: Small}
      - sets: {pip_size: Small}
        write: AA 42 00 01 08 4B

  - get: 43
    set: 43
    settings:
      pip_position:
        unknown: [00]
        options: {Top left: 01, Top right: 02, Bottom right: 03, Bottom left: 04}
    examples:
      - read: AA 43 00 00 43
        reply: AA FF 00 03 41 43 02 88
        means: {pip_position: Top right}
      - sets: {pip_position: Top right}
        write: AA 43 00 01 02 46

  - set: 9F
    set_data: 00
    settings:
      picture_reset: {type: button}
    examples:
      - sets: {picture_reset: PRESS}
        write: AA 9F 00 01 00 A0

  - set: 9F
    set_data: 01
    settings:
      sound_reset: {type: button}
    examples:
      - sets: {sound_reset: PRESS}
        write: AA 9F 00 01 01 A1

  - set: 9F
    set_data: 04
    settings:
      screen_reset: {type: button}
    examples:
      - sets: {screen_reset: PRESS}
        write: AA 9F 00 01 04 A4

  - get: 84
    set: 84
    settings:
      video_wall: {type: switch}
    examples:
      - read: AA 84 00 00 84
        reply: AA FF 00 03 41 84 01 C8
        means: {video_wall: ON}
      - sets: {video_wall: ON}
        write: AA 84 00 01 01 86

  - get: 5C
    set: 5C
    settings:
      video_wall_bezel: {type: switch, options: {ON: 00, OFF: 01}}
    examples:
      - read: AA 5C 00 00 5C
        reply: AA FF 00 03 41 5C 00 9F
        means: {video_wall_bezel: ON}
      - sets: {video_wall_bezel: ON}
        write: AA 5C 00 01 00 5D

  - get: 89
    set: 89
    settings:
      video_wall_columns: {bits: [4, 7], range: [1, 15], unknown: [00]}
      video_wall_rows: {bits: [0, 3], range: [1, 15], unknown: [00]}
      video_wall_position: {at: 1, range: [1, 225], unknown: [00]}
    examples:
      - read: AA 89 00 00 89
        reply: AA FF 00 04 41 89 32 04 03
        means: {video_wall_columns: 3, video_wall_rows: 2, video_wall_position: 4}
      - before: AA FF 00 04 41 89 32 04 03
        sets: {video_wall_columns: 4}
        write: AA 89 00 02 42 04 D1

  - get: B1
    set: B1
    settings:
      displayport_chain: {options: {Clone: 00, Expand: 01}}
    examples:
      - read: AA B1 00 00 B1
        reply: AA FF 00 03 41 B1 01 F5
        means: {displayport_chain: Expand}
      - sets: {displayport_chain: Expand}
        write: AA B1 00 01 01 B3

  - get: C5
    set: C5
    settings:
      clock: {type: clock, parts: [day, hour, minute, second, month, year_high, year, am]}
      clock_sync: {type: button, syncs: clock}
    examples:
      - read: AA C5 00 00 C5
        reply: AA FF 00 0A 41 C5 1F 01 05 09 01 07 E8 00 2D
        means: {clock: "2024-01-31 13:05:09"}
      - sets: {clock: "2030-03-02 00:30:00"}
        write: AA C5 00 08 02 0C 1E 00 03 07 EE 01 F2

  # The last byte of report_data keeps out the 13-byte timers of older models.
  - get: [A4, A5, A6, AB, AC, AD, AE]
    set: [A4, A5, A6, AB, AC, AD, AE]
    slots: 7
    code_per_slot: true
    report_data: xx*14 0x
    settings:
      schedule_N_start: {type: time, parts: [hour, minute, am]}
      schedule_N_start_enabled: {at: 3, type: switch}
      schedule_N_end: {at: 4, type: time, parts: [hour, minute, am]}
      schedule_N_end_enabled: {at: 7, type: switch}
      schedule_N_repeat:
        at: 8
        options: {Once: 00, Daily: 01, Mon-Fri: 02, Mon-Sat: 03, Sat-Sun: 04, Chosen days: 05}
      schedule_N_days: {at: 9, type: days, first_day: Sun}
      schedule_N_end_repeat: {at: 10, options_from: schedule_N_repeat}
      schedule_N_end_days: {at: 11, type: days, first_day: Sun}
      schedule_N_volume: {at: 12, range: [0, 100], unknown: [FF]}
      schedule_N_input: {at: 13, options_from: input, without: [Screen mirroring]}
      schedule_N_holiday: {at: 14, bits: [0, 1], options: {Neither: 0, Both: 1, Start: 2, End: 3}}
    examples:
      - read: AA A4 00 00 A4
        reply: AA FF 00 11 41 A4 07 1E 01 01 06 00 00 01 05 03 01 00 0A 21 00 57
        means: {schedule_1_start: "07:30", schedule_1_end: "18:00", schedule_1_days: "Mon,Sun"}
      - before: AA FF 00 11 41 A4 07 1E 01 01 06 00 00 01 05 03 01 00 0A 21 00 57
        sets: {schedule_1_end: "12:00"}
        write: AA A4 00 0F 07 1E 01 01 0C 00 00 01 05 03 01 00 0A 21 00 1B

  - set: B0
    settings:
      key:
        type: key
        options:
          Up: 60
          Down: 61
          Left: 65
          Right: 62
          Enter: 68
          Menu: 1A
          Home: 79
          Back: 58
          Exit: 2D
          Info: 1F
          Tools: 4B
          Source: 01
          Volume up: 07
          Volume down: 0B
          Mute: 0F
          Channel up: 12
          Channel down: 10
          Red: 6C
          Green: 14
          Yellow: 15
          Blue: 16
          Play: 47
          Pause: 4A
          Stop: 46
          Rewind: 45
          Forward: 48
          Power: 02
          Power off: 98
          Lock: 77
          Digit: 23
          Blank: 24
          MagicInfo Lite: 5B
          3D: 9F
          "0": 11
          "1": 04
          "2": 05
          "3": 06
          "4": 08
          "5": 09
          "6": 0A
          "7": 0C
          "8": 0D
          "9": 0E
    examples:
      - sets: {key: Menu}
        write: AA B0 00 01 1A CB

  - get: 8A
    poll: identity
    settings:
      model: {type: text}
    examples:
      - read: AA 8A 00 00 8A
        reply: AA FF 00 07 41 8A 51 4D 35 35 52 2B
        means: {model: QM55R}

  - get: 0B
    poll: identity
    settings:
      serial_number: {type: text, size: 15}
    examples:
      - read: AA 0B 00 00 0B
        reply: AA FF 00 14 41 0B 30 41 42 43 31 44 45 46 32 30 30 30 30 31 58 00 00 00 D0
        means: {serial_number: 0ABC1DEF200001X}

  - get: 0E
    poll: identity
    settings:
      firmware: {type: text}
    examples:
      - read: AA 0E 00 00 0E
        reply: AA FF 00 15 41 0E 54 2D 47 46 53 4C 45 32 41 4B 55 43 2D 31 30 33 37 2E 32 03
        means: {firmware: T-GFSLE2AKUC-1037.2}

  - get: 67
    poll: identity
    settings:
      device_name: {type: text}
    examples:
      - read: AA 67 00 00 67
        reply: AA FF 00 07 41 67 4C 6F 62 62 79 A6
        means: {device_name: Lobby}

  - get: 19
    poll: identity
    settings:
      screen_size: {type: number}
    examples:
      - read: AA 19 00 00 19
        reply: AA FF 00 03 41 19 37 93
        means: {screen_size: 55}

  - get: 10
    poll: identity
    settings:
      panel_type: {options: {Plasma: 01, LCD: 02, DLP: 03, LED: 04, CRT: 05, OLED: 06}}
    examples:
      - read: AA 10 00 00 10
        reply: AA FF 00 05 41 10 02 01 00 58
        means: {panel_type: LCD}

  - get: 1D
    poll: identity
    settings:
      control_link: {options: {RS-232: 00, LAN: 01}}
    examples:
      - read: AA 1D 00 00 1D
        reply: AA FF 00 03 41 1D 01 61
        means: {control_link: LAN}

  - get: 1B
    poll: identity
    get_data: 81
    report_data: 81
    settings:
      mac_address: {at: 1, type: mac_address}
    examples:
      - read: AA 1B 00 01 81 9D
        reply: AA FF 00 09 41 1B 81 02 00 00 AA BB CC 18
        means: {mac_address: "02:00:00:aa:bb:cc"}

  - get: 1B
    poll: identity
    get_data: 85
    report_data: 85
    settings:
      ip_mode: {at: 1, options: {DHCP: 00, Static: 01}}
    examples:
      - read: AA 1B 00 01 85 A1
        reply: AA FF 00 04 41 1B 85 01 E5
        means: {ip_mode: Static}

  - get: 1B
    poll: identity
    get_data: 82
    report_data: 82
    settings:
      ip_address: {at: 1, type: ip_address}
      subnet_mask: {at: 5, type: ip_address}
      default_gateway: {at: 9, type: ip_address}
      dns_1: {at: 13, type: ip_address}
    examples:
      - read: AA 1B 00 01 82 9E
        reply: AA FF 00 13 41 1B 82 C0 00 02 0A FF FF FF 00 C0 00 02 01 C0 00 02 35 73
        means: {ip_address: 192.0.2.10, default_gateway: 192.0.2.1}
