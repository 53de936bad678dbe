# BenQ RM03A, from its "RS232 & LAN Protocol Installation Guide". That prints few frames, so most
# examples are worked out from its tables, with made-up values.
id: benq-rm03a
name: RM03A
manufacturer: BenQ
models: [RM6503A, RM7503A, RM8603A]
wire: benq
baud: 115200
tcp_port: 4660
probes: [power, model]
defaults:
  coding: ascii
  get_data: (000)
  set_data: (000)
  switch: {ON: 001, OFF: 000}

commands:
  # OFF blanks the screen and leaves it reachable. Standby reads as OFF too.
  - get: 6C
    set: 21
    poll: status
    settings:
      power: {type: switch, options: {ON: 001, OFF: [000, 002]}}
      power_state: {read_only: true, options: {On: 001, Screen off: 000, Standby: 002}}
    examples:
      - read: (801g) 6C (000) 0D
        reply: (801r) 6C (001) 0D
        means: {power: ON, power_state: On}
      - reply: (801r) 6C (000) 0D
        means: {power: OFF, power_state: Screen off}
      - reply: (801r) 6C (002) 0D
        means: {power: OFF, power_state: Standby}
      - sets: {power: OFF}
        write: (801s) 21 (000) 0D
        reply: (401+) 0D
      - sets: {power: ON}
        write: (801s) 21 (001) 0D

  # EZWrite and Wi-Fi are missing from the table of reads, so they may read back as another input.
  - get: 6A
    set: 22
    poll: status
    settings:
      input:
        options:
          HDMI: 001
          HDMI 1: 002
          HDMI 2: 021
          DisplayPort: 007
          USB-C: 051
          VGA: 000
          OPS: 102
          Android: 101
          EZWrite: 107
          Wi-Fi: 108
    examples:
      - read: (801g) 6A (000) 0D
        reply: (801r) 6A (101) 0D
        means: {input: Android}
      - sets: {input: HDMI 2}
        write: (801s) 22 (021) 0D

  - get: 66
    set: 35
    poll: status
    settings:
      volume: {range: [0, 100]}
    examples:
      - read: (801g) 66 (000) 0D
        reply: (801r) 66 (030) 0D
        means: {volume: 30}
      - sets: {volume: 45}
        write: (801s) 35 (045) 0D

  - get: 67
    set: 36
    poll: status
    settings:
      mute: {type: switch}
    examples:
      - read: (801g) 67 (000) 0D
        reply: (801r) 67 (000) 0D
        means: {mute: OFF}
      - sets: {mute: ON}
        write: (801s) 36 (001) 0D

  - get: 22
    poll: status
    settings:
      signal: {type: switch}
    examples:
      - read: (801g) 22 (000) 0D
        reply: (801r) 22 (001) 0D
        means: {signal: ON}

  # The manual prints the length of these frames as "8", and BenQ's other manuals as ":".
  - get: 76
    poll: sensors
    get_data: (00000)
    settings:
      operating_hours: {size: 5, range: [0, 99999]}
    examples:
      - read: (:01g) 76 (00000) 0D
        reply: (:01r) 76 (01786) 0D
        means: {operating_hours: 1786}
      - reply: (801r) 76 (01786) 0D
        means: {operating_hours: 1786}

  # Only an example has this read, and calls it both CO2 and lux. It is taken as ppm.
  - get: AB
    poll: sensors
    get_data: (00000)
    settings:
      co2: {size: 5, range: [0, 99999]}
    examples:
      - read: (:01g) AB (00000) 0D
        reply: (:01r) AB (00786) 0D
        means: {co2: 786}
      - reply: (801r) AB (00786) 0D
        means: {co2: 786}

  - get: B4
    set: 84
    settings:
      backlight: {range: [0, 100]}
    examples:
      - read: (801g) B4 (000) 0D
        reply: (801r) B4 (080) 0D
        means: {backlight: 80}
      - sets: {backlight: 76}
        write: (801s) 84 (076) 0D

  - get: 62
    set: 24
    settings:
      brightness: {range: [0, 100]}
    examples:
      - read: (801g) 62 (000) 0D
        reply: (801r) 62 (067) 0D
        means: {brightness: 67}
      - sets: {brightness: 76}
        write: (801s) 24 (076) 0D

  - get: 61
    set: 23
    settings:
      contrast: {range: [0, 100]}
    examples:
      - read: (801g) 61 (000) 0D
        reply: (801r) 61 (050) 0D
        means: {contrast: 50}
      - sets: {contrast: 76}
        write: (801s) 23 (076) 0D

  # The table of reads stops at 20. What is read is published unscaled.
  - get: 63
    set: 25
    settings:
      sharpness: {range: [0, 100], read_scaled: true}
    examples:
      - read: (801g) 63 (000) 0D
        reply: (801r) 63 (010) 0D
        means: {sharpness: 10}
      - sets: {sharpness: 76}
        write: (801s) 25 (076) 0D

  - get: B2
    set: 82
    settings:
      saturation: {range: [0, 100]}
    examples:
      - read: (801g) B2 (000) 0D
        reply: (801r) B2 (050) 0D
        means: {saturation: 50}
      - sets: {saturation: 76}
        write: (801s) 82 (076) 0D

  - get: B3
    set: 83
    settings:
      hue: {range: [0, 100]}
    examples:
      - read: (801g) B3 (000) 0D
        reply: (801r) B3 (050) 0D
        means: {hue: 50}
      - sets: {hue: 76}
        write: (801s) 83 (076) 0D

  - get: B1
    set: 81
    settings:
      picture_mode:
        options:
          Standard: 000
          Bright: 001
          Soft: 002
          Eco: 003
          Custom 1: 005
          Custom 2: 006
          Custom 3: 007
    examples:
      - read: (801g) B1 (000) 0D
        reply: (801r) B1 (000) 0D
        means: {picture_mode: Standard}
      - sets: {picture_mode: Custom 1}
        write: (801s) 81 (005) 0D

  - get: B6
    set: 86
    settings:
      color_temperature: {options: {Warm: 002, Neutral: 001, Cool: 000}}
    examples:
      - read: (801g) B6 (000) 0D
        reply: (801r) B6 (001) 0D
        means: {color_temperature: Neutral}
      - sets: {color_temperature: Warm}
        write: (801s) 86 (002) 0D

  - get: 77
    set: 31
    settings:
      aspect_ratio: {options: {"16:9": 000, "1:1": 002}}
    examples:
      - read: (801g) 77 (000) 0D
        reply: (801r) 77 (000) 0D
        means: {aspect_ratio: "16:9"}
      - sets: {aspect_ratio: "1:1"}
        write: (801s) 31 (002) 0D

  # That the write "Auto backlight" pairs with the read "Ambient Light Sensor" is inferred. The read
  # has three digits as in its table, although a note gives sensors four.
  - get: C5
    set: 95
    settings:
      auto_brightness: {type: switch}
    examples:
      - read: (801g) C5 (000) 0D
        reply: (801r) C5 (000) 0D
        means: {auto_brightness: OFF}
      - sets: {auto_brightness: ON}
        write: (801s) 95 (001) 0D

  - get: F1
    set: F1
    settings:
      noise_reduction: {options: {Off: 000, Low: 001, Medium: 002, High: 003, Auto: 004}}
    examples:
      - read: (801g) F1 (000) 0D
        reply: (801r) F1 (000) 0D
        means: {noise_reduction: Off}
      - sets: {noise_reduction: Auto}
        write: (801s) F1 (004) 0D

  - get: F3
    set: F3
    settings:
      eye_care: {type: switch}
    examples:
      - read: (801g) F3 (000) 0D
        reply: (801r) F3 (001) 0D
        means: {eye_care: ON}
      - sets: {eye_care: OFF}
        write: (801s) F3 (000) 0D

  - get: 72
    set: 47
    settings:
      pixel_shift: {type: switch}
    examples:
      - read: (801g) 72 (000) 0D
        reply: (801r) 72 (000) 0D
        means: {pixel_shift: OFF}
      - sets: {pixel_shift: ON}
        write: (801s) 47 (001) 0D

  - set: 8F
    settings:
      auto_adjust: {type: button}
    examples:
      - sets: {auto_adjust: PRESS}
        write: (801s) 8F (000) 0D

  - get: 65
    set: 33
    settings:
      sound_mode:
        options:
          Standard: 001
          Movie: 000
          Music: 003
          News: 005
          Sport: 006
          Custom: 002
    examples:
      - read: (801g) 65 (000) 0D
        reply: (801r) 65 (001) 0D
        means: {sound_mode: Standard}
      - sets: {sound_mode: News}
        write: (801s) 33 (005) 0D

  - get: 39
    set: 39
    settings:
      balance: {range: [0, 100]}
    examples:
      - read: (801g) 39 (000) 0D
        reply: (801r) 39 (032) 0D
        means: {balance: 32}
      - sets: {balance: 50}
        write: (801s) 39 (050) 0D

  - set: 51
    settings:
      equalizer_120hz: {range: [0, 100]}
    examples:
      - sets: {equalizer_120hz: 50}
        write: (801s) 51 (050) 0D

  - set: 52
    settings:
      equalizer_500hz: {range: [0, 100]}
    examples:
      - sets: {equalizer_500hz: 50}
        write: (801s) 52 (050) 0D

  - set: 53
    settings:
      equalizer_1500hz: {range: [0, 100]}
    examples:
      - sets: {equalizer_1500hz: 50}
        write: (801s) 53 (050) 0D

  - set: 54
    settings:
      equalizer_5khz: {range: [0, 100]}
    examples:
      - sets: {equalizer_5khz: 50}
        write: (801s) 54 (050) 0D

  - set: 55
    settings:
      equalizer_10khz: {range: [0, 100]}
    examples:
      - sets: {equalizer_10khz: 50}
        write: (801s) 55 (050) 0D

  # After this the LAN port may close until Wake-on-LAN.
  - set: 21
    set_data: (002)
    settings:
      standby: {type: button}
    examples:
      - sets: {standby: PRESS}
        write: (801s) 21 (002) 0D

  - set: 21
    set_data: (003)
    settings:
      reboot: {type: button}
    examples:
      - sets: {reboot: PRESS}
        write: (801s) 21 (003) 0D

  - get: DA
    set: AB
    settings:
      power_on_behavior: {options: {Off: 000, On: 001, Last state: 002}}
    examples:
      - read: (801g) DA (000) 0D
        reply: (801r) DA (002) 0D
        means: {power_on_behavior: Last state}
      - sets: {power_on_behavior: On}
        write: (801s) AB (001) 0D

  - get: D9
    set: A9
    settings:
      power_save_level: {options: {Off: 000, Low: 001, High: 002}}
    examples:
      - read: (801g) D9 (000) 0D
        reply: (801r) D9 (000) 0D
        means: {power_save_level: Off}
      - sets: {power_save_level: High}
        write: (801s) A9 (002) 0D

  - get: F0
    set: F0
    settings:
      wake_on_lan: {type: switch}
    examples:
      - read: (801g) F0 (000) 0D
        reply: (801r) F0 (001) 0D
        means: {wake_on_lan: ON}
      - sets: {wake_on_lan: OFF}
        write: (801s) F0 (000) 0D

  # The table of reads marks this and hdmi_out as writes.
  - get: F6
    set: F6
    settings:
      sleep_timer:
        options:
          Off: 000
          1 min: 001
          5 min: 005
          10 min: 010
          20 min: 020
          30 min: 030
          40 min: 040
          50 min: 050
          60 min: 060
          120 min: 120
          180 min: 180
          240 min: 240
    examples:
      - read: (801g) F6 (000) 0D
        reply: (801r) F6 (000) 0D
        means: {sleep_timer: Off}
      - sets: {sleep_timer: 120 min}
        write: (801s) F6 (120) 0D

  - get: F4
    set: F4
    settings:
      hdmi_out: {type: switch}
    examples:
      - read: (801g) F4 (000) 0D
        reply: (801r) F4 (001) 0D
        means: {hdmi_out: ON}
      - sets: {hdmi_out: OFF}
        write: (801s) F4 (000) 0D

  - get: F2
    set: F2
    settings:
      edid: {options: {1.4: 000, 2.0: 001}}
    examples:
      - read: (801g) F2 (000) 0D
        reply: (801r) F2 (001) 0D
        means: {edid: 2.0}
      - sets: {edid: 1.4}
        write: (801s) F2 (000) 0D

  - get: 68
    set: 42
    settings:
      remote_enabled: {type: switch}
    examples:
      - read: (801g) 68 (000) 0D
        reply: (801r) 68 (001) 0D
        means: {remote_enabled: ON}
      - sets: {remote_enabled: OFF}
        write: (801s) 42 (000) 0D

  - get: 73
    set: 45
    settings:
      keypad_enabled: {type: switch}
    examples:
      - read: (801g) 73 (000) 0D
        reply: (801r) 73 (001) 0D
        means: {keypad_enabled: ON}
      - sets: {keypad_enabled: OFF}
        write: (801s) 45 (000) 0D

  - get: 69
    set: 43
    settings:
      remote_and_keypad_enabled: {type: switch}
    examples:
      - read: (801g) 69 (000) 0D
        reply: (801r) 69 (001) 0D
        means: {remote_and_keypad_enabled: ON}
      - sets: {remote_and_keypad_enabled: OFF}
        write: (801s) 43 (000) 0D

  - get: 9E
    set: 9E
    settings:
      touch: {type: switch}
    examples:
      - read: (801g) 9E (000) 0D
        reply: (801r) 9E (001) 0D
        means: {touch: ON}
      - sets: {touch: OFF}
        write: (801s) 9E (000) 0D

  - get: 78
    set: 32
    settings:
      language:
        options:
          English: 000
          Arabic: 019
          Czech: 010
          Danish: 011
          Dutch: 007
          Finnish: 016
          French: 001
          German: 006
          Greek: 017
          Hebrew: 027
          Hungarian: 023
          Indonesian: 026
          Italian: 013
          Japanese: 020
          Korean: 022
          Norwegian: 015
          Persian: 024
          Polish: 008
          Portuguese: 005
          Romanian: 014
          Russian: 009
          Simplified Chinese: 004
          Spanish: 002
          Swedish: 012
          Thai: 021
          Traditional Chinese: 003
          Turkish: 018
          Vietnamese: 025
    examples:
      - read: (801g) 78 (000) 0D
        reply: (801r) 78 (000) 0D
        means: {language: English}
      - sets: {language: Hebrew}
        write: (801s) 32 (027) 0D

  - get: [C8, C9, CA, CB, CC]
    set: [98, 99, 9A, 9B, 9C]
    settings:
      clock: {type: clock, parts: [year, month, day, hour, minute], years: [2000, 2099]}
      clock_sync: {type: button, syncs: clock}
    examples:
      - read:
          - (801g) C8 (000) 0D
          - (801g) C9 (000) 0D
          - (801g) CA (000) 0D
          - (801g) CB (000) 0D
          - (801g) CC (000) 0D
        reply:
          - (801r) C8 (026) 0D
          - (801r) C9 (012) 0D
          - (801r) CA (021) 0D
          - (801r) CB (013) 0D
          - (801r) CC (015) 0D
        means: {clock: "2026-12-21 13:15:00"}
      - sets: {clock: "2026-12-21 13:15:00"}
        write:
          - (801s) 9C (015) 0D
          - (801s) 9A (021) 0D
          - (801s) 98 (026) 0D
          - (801s) 99 (012) 0D
          - (801s) 9B (013) 0D

  - get: E0
    set: E0
    slots: 7
    coding: binary
    get_data: 0N 00*8
    report_data: xN
    set_data: xN
    settings:
      schedule_N_enabled: {type: switch, at: 0, bits: 6}
      schedule_N_start_enabled: {type: switch, at: 0, bits: 5}
      schedule_N_end_enabled: {type: switch, at: 0, bits: 4}
      schedule_N_start: {type: time, at: 2}
      schedule_N_end: {type: time, at: 4}
      schedule_N_input:
        at: 6
        options:
          Last input: FF
          HDMI: 01
          HDMI 1: 02
          HDMI 2: 15
          USB-C: 33
          VGA: 00
          OPS: 66
          Android: 65
        # These appear only in a stray column of the manual.
        unknown: [0A, 0B]
      schedule_N_days: {type: days, at: 1, bits: [0, 6], first_day: Sun, every_day_bit: 7}
    examples:
      - read: (>01g) E0 01 00*8 0D
        reply: (>01r) E0 61 3E 07 1E 0D 00 FF 00 00 0D
        means:
          schedule_1_enabled: ON
          schedule_1_start_enabled: ON
          schedule_1_end_enabled: OFF
          schedule_1_start: "07:30:00"
          schedule_1_end: "13:00:00"
          schedule_1_input: Last input
          schedule_1_days: Mon,Tue,Wed,Thu,Fri
      - before: (>01r) E0 67 3E 07 1E 0D 00 FF 00 00 0D
        sets: {schedule_7_end_enabled: ON, schedule_7_input: HDMI 2, schedule_7_days: Sun}
        write: (>01s) E0 77 01 07 1E 0D 00 15 00 00 0D
      # Bit 7 alone is read as all seven days, and all seven are written as FF.
      - reply: (>01r) E0 02 80 07 1E 0D 00 0A 00 00 0D
        means: {schedule_2_days: "Mon,Tue,Wed,Thu,Fri,Sat,Sun", schedule_2_input: None}
      - before: (>01r) E0 02 3E 07 1E 0D 00 FF 00 00 0D
        sets: {schedule_2_days: "Mon,Tue,Wed,Thu,Fri,Sat,Sun"}
        write: (>01s) E0 02 FF 07 1E 0D 00 FF 00 00 0D

  - set: 40
    settings:
      key:
        type: key
        options:
          Volume up: 000
          Volume down: 001
          Up: 010
          Down: 011
          Left: 012
          Right: 013
          OK: 014
          Menu: 020
          Exit: 022
          Blank: 031
          Freeze: 032
    examples:
      - sets: {key: Menu}
        write: (801s) 40 (020) 0D

  - set: 26
    settings:
      picture_reset: {type: button}
    examples:
      - sets: {picture_reset: PRESS}
        write: (801s) 26 (000) 0D

  - set: 3B
    settings:
      sound_reset: {type: button}
    examples:
      - sets: {sound_reset: PRESS}
        write: (801s) 3B (000) 0D

  - set: 7F
    settings:
      screen_reset: {type: button}
    examples:
      - sets: {screen_reset: PRESS}
        write: (801s) 7F (000) 0D

  - set: 7E
    settings:
      factory_reset: {type: button}
    examples:
      - sets: {factory_reset: PRESS}
        write: (801s) 7E (000) 0D

  - get: 20
    poll: identity
    coding: binary
    get_data: 01 00*14
    report_data: 01
    settings:
      manufacturer: {type: text, at: 1}
    examples:
      - read: (D01g) 20 01 00*14 0D
        reply: (D01r) 20 01 (BenQ) 00*10 0D
        means: {manufacturer: BenQ}

  - get: 20
    poll: identity
    coding: binary
    get_data: 02 00*14
    report_data: 02
    settings:
      model: {type: text, at: 1}
    examples:
      - read: (D01g) 20 02 00*14 0D
        reply: (D01r) 20 02 (RM7503A) 00*7 0D
        means: {model: RM7503A}

  # The manual's example has the selector 03, against its table.
  - get: 20
    poll: identity
    coding: binary
    get_data: 04 00*14
    report_data: 04
    settings:
      firmware: {type: text, at: 1}
    examples:
      - read: (D01g) 20 04 00*14 0D
        reply: (D01r) 20 04 (1.02) 00*10 0D
        means: {firmware: 1.02}

  - get: 20
    poll: identity
    coding: binary
    get_data: 05 00*14
    report_data: 05
    settings:
      lan_firmware: {type: text, at: 1}
    examples:
      - read: (D01g) 20 05 00*14 0D
        reply: (D01r) 20 05 (1.00) 00*10 0D
        means: {lan_firmware: 1.00}

  - get: 20
    poll: identity
    coding: binary
    get_data: 06 00*14
    report_data: 06
    settings:
      serial_number: {type: text, at: 1}
    examples:
      - read: (D01g) 20 06 00*14 0D
        reply: (D01r) 20 06 (0123456789ABC) 00*1 0D
        means: {serial_number: 0123456789ABC}

  - get: E1
    coding: binary
    get_data: 00 00*8
    report_data: 00
    settings:
      ip_mode: {at: 1, options: {Manual: 00, DHCP: 01}}
    examples:
      - read: (>01g) E1 00 00*8 0D
        reply: (>01r) E1 00 01 00*7 0D
        means: {ip_mode: DHCP}

  - get: E1
    coding: binary
    get_data: 01 00*8
    report_data: 01
    settings:
      ip_address: {type: ip_address, at: 1}
    examples:
      - read: (>01g) E1 01 00*8 0D
        reply: (>01r) E1 01 A9 FE 51 26 00*4 0D
        means: {ip_address: 169.254.81.38}

  - get: E1
    coding: binary
    get_data: 02 00*8
    report_data: 02
    settings:
      subnet_mask: {type: ip_address, at: 1}
    examples:
      - read: (>01g) E1 02 00*8 0D
        reply: (>01r) E1 02 FF FF 00 00 00*4 0D
        means: {subnet_mask: 255.255.0.0}

  - get: E1
    coding: binary
    get_data: 03 00*8
    report_data: 03
    settings:
      default_gateway: {type: ip_address, at: 1}
    examples:
      - read: (>01g) E1 03 00*8 0D
        reply: (>01r) E1 03 A9 FE 00 01 00*4 0D
        means: {default_gateway: 169.254.0.1}

  - get: E1
    coding: binary
    get_data: 04 00*8
    report_data: 04
    settings:
      dns_1: {type: ip_address, at: 1}
    examples:
      - read: (>01g) E1 04 00*8 0D
        reply: (>01r) E1 04 C0 00 02 0D 00*4 0D
        means: {dns_1: 192.0.2.13}

  - get: E1
    coding: binary
    get_data: 05 00*8
    report_data: 05
    settings:
      dns_2: {type: ip_address, at: 1}
    examples:
      - read: (>01g) E1 05 00*8 0D
        reply: (>01r) E1 05 C0 00 02 0E 00*4 0D
        means: {dns_2: 192.0.2.14}

  - get: E1
    poll: identity
    coding: binary
    get_data: 06 00*8
    report_data: 06
    settings:
      mac_address: {type: mac_address, at: 1}
    examples:
      - read: (>01g) E1 06 00*8 0D
        reply: (>01r) E1 06 00 22 64 7E 2C 82 00*2 0D
        means: {mac_address: "00:22:64:7e:2c:82"}

  # Listed only for LAN, so it may be refused over RS-232.
  - get: E1
    poll: identity
    coding: binary
    get_data: 07 00*8
    report_data: 07
    settings:
      ethernet_mac_address: {type: mac_address, at: 1}
    examples:
      - read: (>01g) E1 07 00*8 0D
        reply: (>01r) E1 07 00 22 64 7E 2C 82 00*2 0D
        means: {ethernet_mac_address: "00:22:64:7e:2c:82"}
