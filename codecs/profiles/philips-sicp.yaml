# Philips professional displays, from the SICP specification V2.10. The examples are its own or worked
# out from its tables, and most texts are made up. Several codes mean something else on AG Neovo, so
# this extends none of those profiles.
id: philips-sicp
name: SICP
manufacturer: Philips
models: ["*BDL*"]
wire: sicp
baud: 9600
tcp_port: 5000
timeout: 1s
gap: 100ms
boot_time: 60s
probes: [power, model]

commands:
  - get: 19
    set: 18
    poll: status
    settings:
      power: {type: switch, options: {ON: 02, OFF: 01}}
    examples:
      - read: 05 01 00 19 1D
        reply: 06 01 01 19 02 1D
        means: {power: ON}
      - sets: {power: OFF}
        write: 06 01 00 18 01 1E

  - get: AD
    set: AC
    poll: status
    set_data: 00 00 01 00
    settings:
      input:
        {options: {HDMI 1: 0D, HDMI 2: 06, HDMI 3: 0F, HDMI 4: 19, DisplayPort 1: 0A,
         DisplayPort 2: 07, USB-C 1: 1F, USB-C 2: 25, DVI-D: 0E, Card DVI-D: 09, OPS: 0B, VGA: 05,
         VGA 2: 1A, VGA 3: 1B, Component: 03, S-Video: 02, Video: 01, USB 1: 0C, USB 2: 08,
         Internal storage: 13, Media player: 16, PDF player: 17, Browser: 10, SmartCMS: 11,
         CMND Play Web: 1D, Media server: 12, Custom: 18, Whiteboard: 1C, Home: 1E, Kiosk: 20,
         Smart Info: 21, Tuner: 22, Google Cast: 23, Interact: 24, Screen share: 26}, unknown: [FD]}
    examples:
      - read: 05 01 00 AD A9
        reply: 09 01 01 AD 0D 00 01 00 A8
        means: {input: HDMI 1}
      - sets: {input: HDMI 1}
        write: 09 01 00 AC 0D 00 01 00 A8

  - get: 45
    set: 44
    poll: status
    settings:
      volume: {at: 0, range: [0, 100]}
      audio_out_volume: {at: 1, range: [0, 100]}
    examples:
      - read: 05 01 00 45 41
        reply: 07 01 01 45 16 0A 5E
        means: {volume: 22, audio_out_volume: 10}
      - before: 07 01 01 45 16 0A 5E
        sets: {audio_out_volume: 50}
        write: 07 01 00 44 16 32 66
      - reply: 06 01 01 45 64 27
        means: {volume: 100}

  - get: 46
    set: 47
    poll: status
    settings:
      mute: {type: switch}
    examples:
      - read: 05 01 00 46 42
        reply: 06 01 01 46 00 40
        means: {mute: OFF}
      - sets: {mute: ON}
        write: 06 01 00 47 01 41

  - get: 59
    poll: status
    settings:
      signal: {type: switch}
    examples:
      - read: 05 01 00 59 5D
        reply: 06 01 01 59 01 5E
        means: {signal: ON}

  # It switches the backlight off.
  - get: 71
    set: 72
    settings:
      picture_mute: {type: switch}
    examples:
      - read: 05 01 00 71 75
        reply: 06 01 01 71 00 77
        means: {picture_mute: OFF}
      - sets: {picture_mute: ON}
        write: 06 01 00 72 01 74

  - get: 2F
    poll: sensors
    settings:
      temperature: {range: [0, 100], unknown: [FF]}
      temperature_2: {at: 1, range: [0, 100], unknown: [FF], rare: true}
    examples:
      - read: 05 01 00 2F 2B
        reply: 07 01 01 2F 1C 1F 2B
        means: {temperature: 28, temperature_2: 31}

  - get: 0F
    poll: sensors
    get_data: 02
    settings:
      operating_hours: {size: 2, range: [0, 65535]}
    examples:
      - read: 06 01 00 0F 02 0A
        reply: 07 01 01 0F 4D 00 45
        means: {operating_hours: 19712}

  - get: 7A
    set: 7B
    settings:
      av_mute: {type: switch, invalidates: [picture_mute, mute, touch], barrier: false}
    examples:
      - read: 05 01 00 7A 7E
        reply: 06 01 01 7A 00 7C
        means: {av_mute: OFF}
      - sets: {av_mute: ON}
        write: 06 01 00 7B 01 7D

  - get: A4
    set: A3
    settings:
      power_on_behavior: {options: {Off: 00, On: 01, Last state: 02}}
    examples:
      - read: 05 01 00 A4 A0
        reply: 06 01 01 A4 00 A2
        means: {power_on_behavior: Off}
      - sets: {power_on_behavior: Last state}
        write: 06 01 00 A3 02 A6

  - get: D3
    set: D2
    settings:
      power_save:
        {options: {Mode 1 .. Mode 4: 04 .. 07, RGB and video off: 00, Video on: 01, RGB on: 02,
         RGB and video on: 03}}
    examples:
      - read: 05 01 00 D3 D7
        reply: 06 01 01 D3 06 D3
        means: {power_save: Mode 3}
      - sets: {power_save: Mode 4}
        write: 06 01 00 D2 07 D2

  - get: DE
    set: DD
    settings:
      power_save_level: {options: {Off: 00, Low: 01, Medium: 02, High: 03}}
    examples:
      - read: 05 01 00 DE DA
        reply: 06 01 01 DE 00 D8
        means: {power_save_level: Off}
      - sets: {power_save_level: High}
        write: 06 01 00 DD 03 D9

  - get: D1
    set: D0
    settings:
      network_standby: {options: {Off: 00, On: 01, Wake-on-LAN only: 02, TCP only: 03}}
    examples:
      - read: 05 01 00 D1 D5
        reply: 06 01 01 D1 00 D7
        means: {network_standby: Off}
      - sets: {network_standby: TCP only}
        write: 06 01 00 D0 03 D4

  - get: 9C
    set: 9D
    settings:
      wake_on_lan: {type: switch}
    examples:
      - read: 05 01 00 9C 98
        reply: 06 01 01 9C 00 9A
        means: {wake_on_lan: OFF}
      - sets: {wake_on_lan: ON}
        write: 06 01 00 9D 01 9B

  - get: 6E
    set: 6F
    settings:
      ops_power: {options: {Always off: 00, Always on: 01, Auto: 02}}
    examples:
      - read: 05 01 00 6E 6A
        reply: 06 01 01 6E 00 68
        means: {ops_power: Always off}
      - sets: {ops_power: Auto}
        write: 06 01 00 6F 02 6A

  - set: 57
    set_data: 00
    settings:
      reboot: {type: button}
    examples:
      - sets: {reboot: PRESS}
        write: 06 01 00 57 00 50

  - get: 91
    set: 92
    settings:
      sleep_timer: {options: {Off: 00, 1 h .. 24 h: 01 .. 18}}
    examples:
      - read: 05 01 00 91 95
        reply: 06 01 01 91 00 97
        means: {sleep_timer: Off}
      - sets: {sleep_timer: 24 h}
        write: 06 01 00 92 18 8D

  - get: B3
    set: B4
    settings:
      presence_timeout: {options: {Off: 00, 10 min .. 60 min: 01 .. 06}, unknown: [FF]}
    examples:
      - read: 05 01 00 B3 B7
        reply: 06 01 01 B3 00 B5
        means: {presence_timeout: Off}
      - sets: {presence_timeout: 20 min}
        write: 06 01 00 B4 02 B1

  - get: 55
    set: 54
    settings:
      power_on_delay: {options: {Off: 00, Auto: 01, 2 s .. 255 s: 02 .. FF}}
    examples:
      - read: 05 01 00 55 51
        reply: 06 01 01 55 00 53
        means: {power_on_delay: Off}
      - sets: {power_on_delay: 10 s}
        write: 06 01 00 54 0A 59

  - get: 48
    set: 49
    settings:
      power_led: {type: switch}
    examples:
      - read: 05 01 00 48 4C
        reply: 06 01 01 48 00 4E
        means: {power_led: OFF}
      - sets: {power_led: ON}
        write: 06 01 00 49 01 4F

  - get: 9E
    set: 9F
    settings:
      auto_restart: {type: switch}
      auto_restart_time: {type: time, at: 1}
    examples:
      - read: 05 01 00 9E 9A
        reply: 08 01 01 9E 01 08 06 99
        means: {auto_restart: ON, auto_restart_time: "08:06:00"}
      - before: 08 01 01 9E 01 08 06 99
        sets: {auto_restart: OFF}
        write: 08 01 00 9F 00 08 06 98

  - get: 62
    set: 61
    settings:
      fan_mode:
        {options: {Off: 00, Auto: 01, Low: 02, Medium: 03, High: 04}, category: config, rare: true}
    examples:
      - read: 05 01 00 62 66
        reply: 06 01 01 62 00 64
        means: {fan_mode: Off}
      - sets: {fan_mode: High}
        write: 06 01 00 61 04 62

  - get: BA
    set: BB
    settings:
      boot_input: {options: {Last input: 00}, options_from: input}
      boot_playlist: {at: 1, range: [0, 8]}
    examples:
      - read: 05 01 00 BA BE
        reply: 07 01 01 BA 16 01 AA
        means: {boot_input: Media player, boot_playlist: 1}
      - before: 07 01 01 BA 16 01 AA
        sets: {boot_input: HDMI 1}
        write: 07 01 00 BB 0D 01 B1

  - get: AF
    set: AE
    settings:
      auto_signal_detection:
        {options: {Off: 00, All: 01, PC inputs: 03, Video inputs: 04, Failover: 05}}
    examples:
      - read: 05 01 00 AF AB
        reply: 06 01 01 AF 00 A9
        means: {auto_signal_detection: Off}
      - sets: {auto_signal_detection: Failover}
        write: 06 01 00 AE 05 AC

  - get: 3D
    set: 3C
    settings:
      pip_mode:
        {options: {Off: 00, PIP: 01, POP: 02, Quick swap: 03, PBP 2: 04, PBP 3: 05, PBP 4: 06,
         PBP 3-1: 07, PBP 3-2: 08, PBP 4-1: 09, Custom: 0A}}
      pip_position:
        {at: 1, options: {Bottom left: 00, Top left: 01, Top right: 02, Bottom right: 03,
         Center: 04}}
    examples:
      - read: 05 01 00 3D 39
        reply: 09 01 01 3D 00 02 00 00 36
        means: {pip_mode: Off, pip_position: Top right}
      - before: 09 01 01 3D 00 02 00 00 36
        sets: {pip_mode: PIP}
        write: 09 01 00 3C 01 02 00 00 37

  # From USB-C on, these codes differ from those of `input`.
  - get: 85
    set: 84
    settings:
      pip_input_2:
        {at: 1, options: {HDMI 1: 0D, HDMI 2: 06, HDMI 3: 0F, DisplayPort 1: 0A, DisplayPort 2: 07,
         USB-C 1: 1E, USB-C 2: 24, DVI-D: 0E, Card DVI-D: 09, OPS: 0B, VGA: 05, VGA 2: 1A,
         VGA 3: 1B, Component: 03, S-Video: 02, Video: 01, USB 1: 0C, USB 2: 08,
         Internal storage: 13, Media player: 16, PDF player: 17, Browser: 10, SmartCMS: 11,
         CMND Play Web: 1D, Media server: 12, Custom: 18, Whiteboard: 1C, Kiosk: 1F,
         Smart Info: 20, Tuner: 21, Google Cast: 22, Interact: 23}}
      pip_input_3: {at: 2, options_from: pip_input_2}
      pip_input_4: {at: 3, options_from: pip_input_2}
    examples:
      - read: 05 01 00 85 81
        reply: 09 01 01 85 FD 06 0A 1E 63
        means: {pip_input_2: HDMI 2, pip_input_3: DisplayPort 1, pip_input_4: USB-C 1}
      - before: 09 01 01 85 FD 06 0A 1E 63
        sets: {pip_input_3: VGA}
        write: 09 01 00 84 FD 06 05 1E 6C

  - get: C1
    set: C2
    settings:
      channel: {size: 2, range: [0, 9999]}
    examples:
      - read: 05 01 00 C1 C5
        reply: 07 01 01 C1 00 0C CA
        means: {channel: 12}
      - sets: {channel: 300}
        write: 07 01 00 C2 01 2C E9

  - set: C3
    set_data: 01
    settings:
      channel_up: {type: button}
    examples:
      - sets: {channel_up: PRESS}
        write: 06 01 00 C3 01 C5

  - set: C3
    set_data: 00
    settings:
      channel_down: {type: button}
    examples:
      - sets: {channel_down: PRESS}
        write: 06 01 00 C3 00 C4

  - get: BC
    set: BD
    settings:
      cec: {options: {Off: 00, On: 01, On with power off: 11}}
    examples:
      - read: 05 01 00 BC B8
        reply: 06 01 01 BC 00 BA
        means: {cec: Off}
      - sets: {cec: On with power off}
        write: 06 01 00 BD 11 AB

  - get: 6A
    set: 6B
    settings:
      hdmi_range: {options: {Auto: 01, Limited: 02, Full: 03}}
    examples:
      - read: 05 01 00 6A 6E
        reply: 06 01 01 6A 01 6D
        means: {hdmi_range: Auto}
      - sets: {hdmi_range: Full}
        write: 06 01 00 6B 03 6F

  # The second byte leaves the audio out as it is.
  - set: 41
    set_data: 01 02
    settings:
      volume_up: {type: button, rare: true}
    examples:
      - sets: {volume_up: PRESS}
        write: 07 01 00 41 01 02 44

  - set: 41
    set_data: 00 02
    settings:
      volume_down: {type: button, rare: true}
    examples:
      - sets: {volume_down: PRESS}
        write: 07 01 00 41 00 02 45

  - get: 43
    set: 42
    settings:
      treble: {at: 0, range: [0, 100]}
      bass: {at: 1, range: [0, 100]}
    examples:
      - read: 05 01 00 43 47
        reply: 07 01 01 43 32 28 5E
        means: {treble: 50, bass: 40}
      - before: 07 01 01 43 32 28 5E
        sets: {bass: 50}
        write: 07 01 00 42 32 32 44

  - get: B6
    set: B8
    settings:
      volume_limits: {type: limits, range: [0, 100], parts: [minimum, maximum, start]}
    examples:
      - read: 05 01 00 B6 B2
        reply: 08 01 01 B6 0A 4D 32 CB
        means: {volume_limits: "10,50,77"}
      - sets: {volume_limits: "0,20,60"}
        write: 08 01 00 B8 00 3C 14 99

  - get: B7
    set: B9
    settings:
      audio_out_limits: {type: limits, range: [0, 100], parts: [minimum, maximum, start]}
    examples:
      - read: 05 01 00 B7 B3
        reply: 08 01 01 B7 0A 4D 32 CA
        means: {audio_out_limits: "10,50,77"}
      - sets: {audio_out_limits: "0,20,60"}
        write: 08 01 00 B9 00 3C 14 98

  - get: 8F
    set: 8E
    settings:
      speaker: {type: switch}
    examples:
      - read: 05 01 00 8F 8B
        reply: 06 01 01 8F 01 88
        means: {speaker: ON}
      - sets: {speaker: ON}
        write: 06 01 00 8E 01 88

  - get: 8D
    set: 8C
    settings:
      audio_sync: {type: switch}
    examples:
      - read: 05 01 00 8D 89
        reply: 06 01 01 8D 00 8B
        means: {audio_sync: OFF}
      - sets: {audio_sync: ON}
        write: 06 01 00 8C 01 8A

  # Many models refuse this and the colors while an Android input is shown.
  - get: 33
    set: 32
    settings:
      brightness: {at: 0, range: [0, 100]}
      saturation: {at: 1, range: [0, 100]}
      contrast: {at: 2, range: [0, 100]}
      sharpness: {at: 3, range: [0, 100]}
      hue: {at: 4, range: [0, 100]}
      black_level: {at: 5, range: [0, 100]}
      gamma: {at: 6, options: {Native: 01, S gamma: 02, 2.2: 03, 2.4: 04, DICOM: 05}}
    examples:
      - read: 05 01 00 33 37
        reply: 0C 01 01 33 37 37 37 37 37 37 03 3C
        means:
          {brightness: 55, saturation: 55, contrast: 55, sharpness: 55, hue: 55, black_level: 55,
           gamma: 2.2}
      - before: 0C 01 01 33 37 37 37 37 37 37 03 3C
        sets: {black_level: 50}
        write: 0C 01 00 32 37 37 37 37 37 32 03 39

  - get: 65
    set: 66
    settings:
      picture_mode:
        {options: {High bright: 00, sRGB: 01, Vivid: 02, Natural: 03, Standard: 04, Video: 05,
         Static signage: 06, Text: 07, Energy saving: 08, Soft: 09, User: 0A}}
    examples:
      - read: 05 01 00 65 61
        reply: 06 01 01 65 00 63
        means: {picture_mode: High bright}
      - sets: {picture_mode: User}
        write: 06 01 00 66 0A 6B

  - get: 35
    set: 34
    settings:
      color_temperature:
        {options: {Native: 01, 3000K: 0D, 4000K: 0A, 5000K: 09, 6500K: 06, 7500K: 05, 9300K: 04,
         10000K: 03, User 1: 00, User 2: 12}}
    examples:
      - read: 05 01 00 35 31
        reply: 06 01 01 35 01 32
        means: {color_temperature: Native}
      - sets: {color_temperature: 6500K}
        write: 06 01 00 34 06 35

  - get: 12
    set: 11
    settings:
      color_temperature_kelvin: {options: {2000K .. 10000K: 14 .. 64}}
    examples:
      - read: 05 01 00 12 16
        reply: 06 01 01 12 41 55
        means: {color_temperature_kelvin: 6500K}
      - sets: {color_temperature_kelvin: 10000K}
        write: 06 01 00 11 64 72

  - get: 37
    set: 36
    settings:
      red_gain: {at: 0, range: [0, 255]}
      green_gain: {at: 1, range: [0, 255]}
      blue_gain: {at: 2, range: [0, 255]}
      red_offset: {at: 3, range: [0, 255]}
      green_offset: {at: 4, range: [0, 255]}
      blue_offset: {at: 5, range: [0, 255]}
    examples:
      - read: 05 01 00 37 33
        reply: 0B 01 01 37 FF FE FD 80 7F 7E 41
        means:
          {red_gain: 255, green_gain: 254, blue_gain: 253, red_offset: 128, green_offset: 127,
           blue_offset: 126}
      - before: 0B 01 01 37 FF FE FD 80 7F 7E 41
        sets: {blue_offset: 50}
        write: 0B 01 00 36 FF FE FD 80 7F 32 0D

  - get: 3B
    set: 3A
    settings:
      aspect_ratio:
        {options: {Full: 03, "16:9": 06, "4:3": 00, "21:9": 04, "1:1": 02, Dynamic: 05, Custom: 01}}
    examples:
      - read: 05 01 00 3B 3F
        reply: 06 01 01 3B 03 3E
        means: {aspect_ratio: Full}
      - sets: {aspect_ratio: "16:9"}
        write: 06 01 00 3A 06 3B

  - get: 76
    set: 77
    settings:
      freeze: {type: switch}
    examples:
      - read: 05 01 00 76 72
        reply: 06 01 01 76 00 70
        means: {freeze: OFF}
      - sets: {freeze: ON}
        write: 06 01 00 77 01 71

  - get: 25
    set: 24
    settings:
      auto_brightness: {type: switch, unknown: [FF], rare: true}
    examples:
      - read: 05 01 00 25 21
        reply: 06 01 01 25 00 23
        means: {auto_brightness: OFF}
      - sets: {auto_brightness: ON}
        write: 06 01 00 24 01 22

  - get: 2B
    set: 2A
    settings:
      noise_reduction: {options: {Off: 00, Low: 01, Medium: 02, High: 03, Default: 04}}
    examples:
      - read: 05 01 00 2B 2F
        reply: 06 01 01 2B 00 2D
        means: {noise_reduction: Off}
      - sets: {noise_reduction: Default}
        write: 06 01 00 2A 04 29

  - get: 29
    set: 28
    settings:
      motion_smoothing: {options: {Off: 00, Low: 01, Medium: 02, High: 03}}
    examples:
      - read: 05 01 00 29 2D
        reply: 06 01 01 29 00 2F
        means: {motion_smoothing: Off}
      - sets: {motion_smoothing: High}
        write: 06 01 00 28 03 2C

  - get: 51
    set: 50
    settings:
      scan_mode: {options: {Overscan: 00, Underscan: 01, Off: 02}}
    examples:
      - read: 05 01 00 51 55
        reply: 06 01 01 51 00 57
        means: {scan_mode: Overscan}
      - sets: {scan_mode: Off}
        write: 06 01 00 50 02 55

  - get: 53
    set: 52
    settings:
      scan_conversion: {options: {Progressive: 00, Interlaced: 01}}
    examples:
      - read: 05 01 00 53 57
        reply: 06 01 01 53 00 55
        means: {scan_conversion: Progressive}
      - sets: {scan_conversion: Interlaced}
        write: 06 01 00 52 01 54

  - get: B1
    set: B2
    settings:
      pixel_shift_interval: {options: {Off: 00, 10 s .. 900 s: 01 .. 5A, Auto: 5B}}
    examples:
      - read: 05 01 00 B1 B5
        reply: 06 01 01 B1 00 B7
        means: {pixel_shift_interval: Off}
      - sets: {pixel_shift_interval: 50 s}
        write: 06 01 00 B2 05 B0

  - get: 6C
    set: 6D
    settings:
      test_pattern:
        {options: {Off: 00, White: 01, Red: 02, Green: 03, Blue: 04, Black: 05, Top half white: 06,
         Bottom half white: 07, Ramp: 08, White 12%: 09, White 25%: 0A, White 65%: 0B}}
    examples:
      - read: 05 01 00 6C 68
        reply: 06 01 01 6C 00 6A
        means: {test_pattern: Off}
      - sets: {test_pattern: White 65%}
        write: 06 01 00 6D 0B 61

  - set: 70
    set_data: 40 00
    settings:
      auto_adjust: {type: button}
    examples:
      - sets: {auto_adjust: PRESS}
        write: 07 01 00 70 40 00 36

  - get: 39
    set: 38
    settings:
      vga_clock: {at: 0, range: [0, 100]}
      vga_phase: {at: 1, range: [0, 100]}
      horizontal_position: {at: 2, range: [0, 100]}
      vertical_position: {at: 3, range: [0, 100]}
    examples:
      - read: 05 01 00 39 3D
        reply: 09 01 01 39 32 33 34 35 30
        means: {vga_clock: 50, vga_phase: 51, horizontal_position: 52, vertical_position: 53}
      - before: 09 01 01 39 32 33 34 35 30
        sets: {vertical_position: 50}
        write: 09 01 00 38 32 33 34 32 37

  - get: 27
    set: 26
    settings:
      menu_rotation: {type: switch}
    examples:
      - read: 05 01 00 27 23
        reply: 06 01 01 27 00 21
        means: {menu_rotation: OFF}
      - sets: {menu_rotation: ON}
        write: 06 01 00 26 01 20

  - get: 16
    set: 17
    settings:
      auto_rotate: {type: switch}
      menu_orientation: {at: 1, options: {Landscape: 00, Portrait: 01}}
      image_rotation: {at: 2, options: {Off: 00, On: 01, Clockwise: 02, Counterclockwise: 03}}
      window_rotation_1: {at: 3, type: switch}
      window_rotation_2: {at: 4, type: switch}
      window_rotation_3: {at: 5, type: switch}
      window_rotation_4: {at: 6, type: switch}
    examples:
      - read: 05 01 00 16 12
        reply: 0C 01 01 16 00 01 00 00 01 00 00 1A
        means: {auto_rotate: OFF, menu_orientation: Portrait, window_rotation_2: ON}
      - before: 0C 01 01 16 00 01 00 00 01 00 00 1A
        sets: {image_rotation: On}
        write: 0C 01 00 17 00 01 01 00 01 00 00 1B

  - get: 4D
    set: 40
    settings:
      stretch: {type: switch, unknown: [FF]}
      stretch_size: {at: 1, range: [10, 540], scale: 10, unknown: [FF]}
    examples:
      - read: 05 01 00 4D 49
        reply: 07 01 01 4D 00 36 7C
        means: {stretch: OFF, stretch_size: 540}
      - before: 07 01 01 4D 00 36 7C
        sets: {stretch: ON}
        write: 07 01 00 40 01 36 71

  - get: C6
    set: C7
    settings:
      android_4k: {type: switch}
    examples:
      - read: 05 01 00 C6 C2
        reply: 06 01 01 C6 00 C0
        means: {android_4k: OFF}
      - sets: {android_4k: ON}
        write: 06 01 00 C7 01 C1

  - get: 31
    set: 30
    settings:
      color_calibration: {options: {Off: 00, Locked: 01, Adjustable: 02}}
    examples:
      - read: 05 01 00 31 35
        reply: 06 01 01 31 00 37
        means: {color_calibration: Off}
      - sets: {color_calibration: Adjustable}
        write: 06 01 00 30 02 35

  - get: 1D
    set: 1C
    settings:
      remote_lock:
        {options: {Unlocked: 01, Locked: 02, Power only: 03, Volume only: 04,
         Power and volume only: 07, Primary: 05, Secondary: 06}}
    examples:
      - read: 05 01 00 1D 19
        reply: 06 01 01 1D 01 1A
        means: {remote_lock: Unlocked}
      - sets: {remote_lock: Locked}
        write: 06 01 00 1C 02 19

  - get: 1B
    set: 1A
    settings:
      keypad_lock:
        {options: {Unlocked: 01, Locked: 02, Power only: 03, Volume only: 04,
         Power and volume only: 07}}
    examples:
      - read: 05 01 00 1B 1F
        reply: 06 01 01 1B 01 1C
        means: {keypad_lock: Unlocked}
      - sets: {keypad_lock: Locked}
        write: 06 01 00 1A 02 1F

  - get: 1F
    set: 1E
    settings:
      touch: {type: switch, options: {ON: 01, OFF: [00, 10]}, rare: true}
    examples:
      - read: 05 01 00 1F 1B
        reply: 06 01 01 1F 01 18
        means: {touch: ON}
      - sets: {touch: ON}
        write: 06 01 00 1E 01 18

  - get: F2
    set: F1
    settings:
      usb_lock: {type: switch}
    examples:
      - read: 05 01 00 F2 F6
        reply: 06 01 01 F2 00 F4
        means: {usb_lock: OFF}
      - sets: {usb_lock: ON}
        write: 06 01 00 F1 01 F7

  - get: A7
    set: A8
    settings:
      language:
        {options: {Arabic: 0F, Czech: 13, Danish: 14, Dutch: 07, English: 01, Estonian: 16,
         Finnish: 0B, French: 03, German: 15, Greek: 17, Italian: 04, Japanese: 12, Latvian: 05,
         Lithuanian: 06, Norwegian: 08, Polish: 09, Portuguese: 0A, Russian: 0E,
         Simplified Chinese: 10, Spanish: 02, Swedish: 0C, Traditional Chinese: 11, Turkish: 0D}}
    examples:
      - read: 05 01 00 A7 A3
        reply: 06 01 01 A7 01 A0
        means: {language: English}
      - sets: {language: Greek}
        write: 06 01 00 A8 17 B8

  - get: 3F
    set: 3E
    settings:
      boot_logo: {options: {Off: 00, On: 01, User: 02}}
    examples:
      - read: 05 01 00 3F 3B
        reply: 06 01 01 3F 00 39
        means: {boot_logo: Off}
      - sets: {boot_logo: User}
        write: 06 01 00 3E 02 3B

  - get: 2D
    set: 2C
    settings:
      info_timeout: {range: [0, 60], unit: s}
    examples:
      - read: 05 01 00 2D 29
        reply: 06 01 01 2D 0A 21
        means: {info_timeout: 10}
      - sets: {info_timeout: 0}
        write: 06 01 00 2C 00 2B

  - get: 74
    set: 75
    settings:
      navigation_bar: {options: {Off: 00, On: 01, Auto hide: 02}}
    examples:
      - read: 05 01 00 74 70
        reply: 06 01 01 74 00 72
        means: {navigation_bar: Off}
      - sets: {navigation_bar: Auto hide}
        write: 06 01 00 75 02 70

  - get: F4
    set: F3
    settings:
      led_strip: {type: switch}
      led_red: {at: 1, range: [0, 255]}
      led_green: {at: 2, range: [0, 255]}
      led_blue: {at: 3, range: [0, 255]}
    examples:
      - read: 05 01 00 F4 F0
        reply: 09 01 01 F4 01 FF 00 00 03
        means: {led_strip: ON, led_red: 255, led_green: 0}
      - before: 09 01 01 F4 01 FF 00 00 03
        sets: {led_blue: 255}
        write: 09 01 00 F3 01 FF 00 FF FA

  - get: 78
    set: 79
    settings:
      restart_custom_app: {type: switch}
    examples:
      - read: 05 01 00 78 7C
        reply: 06 01 01 78 00 7E
        means: {restart_custom_app: OFF}
      - sets: {restart_custom_app: ON}
        write: 06 01 00 79 01 7F

  - get: 93
    set: 94
    settings:
      teamviewer: {type: switch}
    examples:
      - read: 05 01 00 93 97
        reply: 06 01 01 93 00 95
        means: {teamviewer: OFF}
      - sets: {teamviewer: ON}
        write: 06 01 00 94 01 92

  - set: 58
    settings:
      screenshot: {type: button}
    examples:
      - sets: {screenshot: PRESS}
        write: 05 01 00 58 5C

  - set: 73
    settings:
      admin_menu: {type: button}
    examples:
      - sets: {admin_menu: PRESS}
        write: 05 01 00 73 77

  - get: 23
    set: 22
    settings:
      video_wall: {type: switch}
      video_wall_bezel: {type: switch, at: 1}
      video_wall_position: {at: 2, range: [1, 150], unknown: [00]}
      video_wall_columns: {type: columns, at: 3, grid: [15, 10]}
      video_wall_rows: {type: rows, at: 3, grid: [15, 10]}
    examples:
      - read: 05 01 00 23 27
        reply: 09 01 01 23 01 00 02 22 0B
        means: {video_wall: ON, video_wall_position: 2, video_wall_columns: 4, video_wall_rows: 3}
      - before: 09 01 01 23 01 00 02 22 0B
        sets: {video_wall_columns: 3, video_wall_rows: 2}
        write: 09 01 00 22 01 00 02 12 3B

  - get: 5E
    set: 5F
    report_data: 00
    set_data: 00
    get_data: 00
    settings:
      video_wall_edge_horizontal: {at: 1, range: [0, 100]}
    examples:
      - read: 06 01 00 5E 00 59
        reply: 07 01 01 5E 00 03 5A
        means: {video_wall_edge_horizontal: 3}
      - sets: {video_wall_edge_horizontal: 10}
        write: 07 01 00 5F 00 0A 53

  - get: 67
    set: 68
    report_data: 00
    set_data: 00
    get_data: 00
    settings:
      video_wall_edge_vertical: {at: 1, range: [0, 100]}
    examples:
      - read: 06 01 00 67 00 60
        reply: 07 01 01 67 00 03 63
        means: {video_wall_edge_vertical: 3}
      - sets: {video_wall_edge_vertical: 10}
        write: 07 01 00 68 00 0A 64

  - get: 5B
    set: 5A
    slots: 7
    set_data: Nx
    get_data: 0N
    settings:
      schedule_N_enabled: {type: switch, bits: [0, 3]}
      schedule_N_start: {type: time, at: 1}
      schedule_N_end: {type: time, at: 3}
      schedule_N_input: {at: 5, options: {Last input: 00}, options_from: input}
      schedule_N_days: {type: days, at: 6, bits: [1, 7], first_day: Mon}
      schedule_N_weekly: {type: switch, at: 6, bits: 0}
      schedule_N_tag: {at: 7, range: [0, 8]}
    examples:
      - read: 06 01 00 5B 01 5D
        reply: 0D 01 01 5B 01 06 1E 16 00 0D 03 01 56
        means:
          {schedule_1_enabled: ON, schedule_1_start: "06:30:00", schedule_1_end: "22:00:00",
           schedule_1_input: HDMI 1, schedule_1_days: Mon, schedule_1_weekly: ON, schedule_1_tag: 1}
      - before: 0D 01 01 5B 01 06 1E 16 00 0D 03 01 56
        sets: {schedule_2_enabled: OFF}
        write: 0D 01 00 5A 20 06 1E 16 00 0D 03 01 77

  - get: 7C
    set: 7D
    slots: 7
    get_data: 0N
    set_data: 0N
    settings:
      schedule_N_brightness: {set_at: 1, options: {Off: FF, 0 .. 100: 00 .. 64}}
    examples:
      - read: 06 01 00 7C 01 7A
        reply: 06 01 01 7C FF 85
        means: {schedule_1_brightness: Off}
      - sets: {schedule_3_brightness: 80}
        write: 07 01 00 7D 03 50 28

  # It can be written only while network_time is off.
  - get: [95, 87]
    set: [96, 86]
    settings:
      clock: {type: clock, parts: [day, month, year, century, hour, minute]}
      clock_sync: {type: button, syncs: clock}
    examples:
      - read: [05 01 00 95 91, 05 01 00 87 83]
        reply: [09 01 01 95 0A 04 15 14 93, 07 01 01 87 0D 0F 82]
        means: {clock: "2021-04-10 13:15:00"}
      - sets: {clock: "2021-04-10 10:08:00"}
        write: [09 01 00 96 0A 04 15 14 91, 07 01 00 86 0A 08 82]

  - get: 89
    set: 88
    settings:
      network_time: {type: switch, invalidates: [clock], barrier: false}
    examples:
      - read: 05 01 00 89 8D
        reply: 06 01 01 89 00 8F
        means: {network_time: OFF}
      - sets: {network_time: ON}
        write: 06 01 00 88 01 8E

  - get: 8B
    set: 8A
    settings:
      time_zone:
        {options: {Africa/Brazzaville: 23, Africa/Cairo: 27, Africa/Casablanca: 1C,
         Africa/Harare: 2A, Africa/Nairobi: 2F, Africa/Windhoek: 22, America/Anchorage: 03,
         America/Argentina/Buenos_Aires: 16, America/Barbados: 10, America/Bogota: 0D,
         America/Caracas: 0F, America/Chicago: 0A, America/Chihuahua: 07, America/Costa_Rica: 09,
         America/Denver: 08, America/Godthab: 17, America/Halifax: 11, America/Los_Angeles: 04,
         America/Manaus: 12, America/Mexico_City: 0B, America/Montevideo: 18, America/New_York: 0E,
         America/Phoenix: 06, America/Regina: 0C, America/Santiago: 13, America/Sao_Paulo: 15,
         America/St_Johns: 14, America/Tijuana: 05, Asia/Almaty: 3C, Asia/Amman: 24,
         Asia/Baghdad: 2C, Asia/Baku: 31, Asia/Bangkok: 3F, Asia/Beirut: 26, Asia/Calcutta: 39,
         Asia/Colombo: 3A, Asia/Dubai: 34, Asia/Hong_Kong: 42, Asia/Irkutsk: 43, Asia/Jakarta: 40,
         Asia/Jerusalem: 29, Asia/Kabul: 35, Asia/Karachi: 36, Asia/Katmandu: 3B,
         Asia/Krasnoyarsk: 3E, Asia/Kuala_Lumpur: 44, Asia/Kuwait: 2E, Asia/Magadan: 51,
         Asia/Oral: 37, Asia/Rangoon: 3D, Asia/Seoul: 47, Asia/Shanghai: 41, Asia/Taipei: 46,
         Asia/Tbilisi: 32, Asia/Tehran: 30, Asia/Tokyo: 48, Asia/Vladivostok: 4F, Asia/Yakutsk: 49,
         Asia/Yekaterinburg: 38, Asia/Yerevan: 33, Atlantic/Azores: 1A, Atlantic/Cape_Verde: 1B,
         Atlantic/South_Georgia: 19, Australia/Adelaide: 4A, Australia/Brisbane: 4C,
         Australia/Darwin: 4B, Australia/Hobart: 4D, Australia/Perth: 45, Australia/Sydney: 4E,
         Europe/Amsterdam: 1E, Europe/Athens: 25, Europe/Belgrade: 1F, Europe/Brussels: 20,
         Europe/Helsinki: 28, Europe/London: 1D, Europe/Minsk: 2B, Europe/Moscow: 2D,
         Europe/Sarajevo: 21, Pacific/Auckland: 53, Pacific/Fiji: 54, Pacific/Guam: 50,
         Pacific/Honolulu: 02, Pacific/Majuro: 52, Pacific/Midway: 01, Pacific/Tongatapu: 55},
         invalidates: [clock], barrier: false}
    examples:
      - read: 05 01 00 8B 8F
        reply: 06 01 01 8B 01 8C
        means: {time_zone: Pacific/Midway}
      - sets: {time_zone: Pacific/Tongatapu}
        write: 06 01 00 8A 55 D8

  - get: A1
    poll: identity
    refusal_data: 18
    get_data: 00
    settings:
      model: {type: text}
    examples:
      - read: 06 01 00 A1 00 A6
        reply: 0F 01 01 A1 (75BDL3050Q) B1
        means: {model: "75BDL3050Q"}

  - get: A1
    poll: identity
    refusal_data: 18
    get_data: 01
    settings:
      firmware: {type: text}
    examples:
      - read: 06 01 00 A1 01 A7
        reply: 0A 01 01 A1 (1.027) 81
        means: {firmware: "1.027"}

  - get: A1
    poll: identity
    refusal_data: 18
    get_data: 02
    settings:
      build_date: {type: text}
    examples:
      - read: 06 01 00 A1 02 A4
        reply: 0F 01 01 A1 (2024/03/01) A8
        means: {build_date: "2024/03/01"}

  - get: A1
    poll: identity
    refusal_data: 18
    get_data: 03
    settings:
      android_firmware: {type: text}
    examples:
      - read: 06 01 00 A1 03 A5
        reply: 0C 01 01 A1 (FB03.01) 85
        means: {android_firmware: "FB03.01"}

  - get: A1
    poll: identity
    refusal_data: 18
    get_data: 05
    settings:
      lan_firmware: {type: text}
    examples:
      - read: 06 01 00 A1 05 A3
        reply: 09 01 01 A1 (1.02) B5
        means: {lan_firmware: "1.02"}

  - get: A1
    poll: identity
    get_data: 04
    refusal_data: 18
    settings:
      hdmi_switch_firmware: {type: text}
    examples:
      - read: 06 01 00 A1 04 A2
        reply: 09 01 01 A1 31 2E 30 32 B5
        means: {hdmi_switch_firmware: "1.02"}

  - get: A1
    poll: identity
    get_data: 06
    refusal_data: 18
    settings:
      hdmi_switch_firmware_2: {type: text}
    examples:
      - read: 06 01 00 A1 06 A0
        reply: 09 01 01 A1 31 2E 30 32 B5
        means: {hdmi_switch_firmware_2: "1.02"}

  - get: A2
    poll: identity
    get_data: 00
    settings:
      protocol_version: {type: text}
    examples:
      - read: 06 01 00 A2 00 A5
        reply: 09 01 01 A2 (2.10) B6
        means: {protocol_version: "2.10"}

  - get: A2
    poll: identity
    get_data: 01
    settings:
      platform: {type: text}
    examples:
      - read: 06 01 00 A2 01 A4
        reply: 0B 01 01 A2 (Dragon) 98
        means: {platform: "Dragon"}

  - get: A2
    poll: identity
    get_data: 02
    settings:
      platform_version: {type: text}
    examples:
      - read: 06 01 00 A2 02 A7
        reply: 08 01 01 A2 (1.0) 85
        means: {platform_version: "1.0"}

  - get: 15
    poll: identity
    settings:
      serial_number: {type: text}
    examples:
      - read: 05 01 00 15 11
        reply: 13 01 01 15 (HA1A0917123456) 77
        means: {serial_number: "HA1A0917123456"}

  - get: 82
    poll: identity
    report_data: xx xx 01
    get_data: 01
    settings:
      ip_mode: {options: {DHCP: 00, Static: 01}}
      ip_address: {type: ip_address, at: 3, size: 3}
    examples:
      - read: 06 01 00 82 01 84
        reply: 14 01 01 82 01 01 01 (192168001010) 92
        means: {ip_mode: Static, ip_address: 192.168.1.10}

  - get: 82
    poll: identity
    report_data: xx xx 02
    get_data: 02
    settings:
      subnet_mask: {type: ip_address, at: 3, size: 3}
    examples:
      - read: 06 01 00 82 02 87
        reply: 14 01 01 82 01 01 02 (255255255000) 96
        means: {subnet_mask: 255.255.255.0}

  - get: 82
    poll: identity
    report_data: xx xx 03
    get_data: 03
    settings:
      default_gateway: {type: ip_address, at: 3, size: 3}
    examples:
      - read: 06 01 00 82 03 86
        reply: 14 01 01 82 01 01 03 (192168001001) 90
        means: {default_gateway: 192.168.1.1}

  - get: 82
    poll: identity
    report_data: xx xx 04
    get_data: 04
    settings:
      dns_1: {type: ip_address, at: 3, size: 3}
    examples:
      - read: 06 01 00 82 04 81
        reply: 14 01 01 82 01 01 04 (192168001002) 94
        means: {dns_1: 192.168.1.2}

  - get: 82
    poll: identity
    report_data: xx xx 05
    get_data: 05
    settings:
      dns_2: {type: ip_address, at: 3, size: 3}
    examples:
      - read: 06 01 00 82 05 80
        reply: 14 01 01 82 01 01 05 (192168001003) 94
        means: {dns_2: 192.168.1.3}

  - get: 82
    poll: identity
    report_data: xx xx 06
    get_data: 06
    settings:
      ethernet_mac_address: {type: mac_address, at: 3, size: 2}
    examples:
      - read: 06 01 00 82 06 83
        reply: 14 01 01 82 01 01 06 (020000AABBCC) 92
        means: {ethernet_mac_address: "02:00:00:aa:bb:cc"}

  - get: 82
    poll: identity
    report_data: xx xx 07
    get_data: 07
    settings:
      mac_address: {type: mac_address, at: 3, size: 2, title: Wi-Fi MAC address}
    examples:
      - read: 06 01 00 82 07 82
        reply: 14 01 01 82 01 01 07 (020000AABBCD) 94
        means: {mac_address: "02:00:00:aa:bb:cd"}
