# LG's webOS signage. The first reply of many commands is what a 75UH5F-HJ gave to
# github.com/mvs90/lg_rs232_ip; tests/system/test_lg_philips.py lists those.
id: lg-signage
extends: lg-common
name: webOS signage
models: ["*UH5F*", "*UH5J*", "*UH5N*", "*UH7F*", "*UH7J*", "*UH7N*", "*UM5K*"]
tcp_port: 9761
boot_time: 60s
probes: [power, model, temperature]

commands:
  # A digital connector has one code for a video signal and one for a PC signal.
  - get: xb
    set: xb
    poll: status
    pause: 2s
    settings:
      input:
        {options: {HDMI 1: [90, A0], HDMI 2: [91, A1], HDMI 3: [92, A2], HDMI 3 or DVI: [96, A6],
         HDMI or DVI: [97, A7], HDMI 3 alternate: [C2, D2], DisplayPort: [C0, D0], USB-C: [C1, D1],
         HDBaseT: [C3, D3], DVI-D: [80, 70], OPS: [98, A8], OPS or DVI: [95, A5],
         HDMI 2 or OPS: [99, A9], VGA: 60, Component: 40, AV: 20, Media player: E0, App: E1,
         Multi-screen: E2, Browser: E3}}
    examples:
      - read: (xb 01 ff) 0D
        reply: (b 01 OK90x)
        means: {input: HDMI 1}
      - sets: {input: HDMI 2}
        write: (xb 01 91) 0D
      - reply: (b 01 OKa1x)
        means: {input: HDMI 2}

  - get: sv
    poll: status
    report_data: 02
    get_data: 02 FF
    settings:
      signal: {at: 1, type: switch}
    examples:
      - read: (sv 01 02 ff) 0D
        reply: (v 01 OK0201x)
        means: {signal: ON}

  - get: sv
    poll: sensors
    report_data: 03
    get_data: 03 FF
    settings:
      power_state:
        {at: 1, options: {On: 00, Screen off: 01, Screen off always: 02, Sustain aspect ratio: 03,
         Screen off with backlight on: 04}}
    examples:
      - read: (sv 01 03 ff) 0D
        reply: (v 01 OK0300x)
        means: {power_state: On}

  - get: dn
    poll: sensors
    settings:
      temperature: {range: [0, 127]}
    examples:
      - read: (dn 01 ff) 0D
        reply: (n 01 OK27x)
        means: {temperature: 39}

  - get: dl
    poll: sensors
    settings:
      operating_hours: {type: number, size: any}
    examples:
      - read: (dl 01 ff) 0D
        reply: (l 01 OK1c2ax)
        means: {operating_hours: 7210}

  # 02 is a display without a fan.
  - get: dw
    poll: sensors
    settings:
      fan_fault: {type: switch, options: {ON: 00, OFF: [01, 02]}, rare: true}
    examples:
      - read: (dw 01 ff) 0D
        reply: (w 01 OK01x)
        means: {fan_fault: OFF}
      - reply: (w 01 OK00x)
        means: {fan_fault: ON}
      - reply: (w 01 OK02x)
        means: {fan_fault: OFF}

  - get: sv
    poll: sensors
    report_data: 09
    get_data: 09 FF
    settings:
      fan_speed: {at: 1, size: 2, range: [0, 8400], rare: true}
    examples:
      - read: (sv 01 09 ff) 0D
        reply: (v 01 OK0907d0x)
        means: {fan_speed: 2000}

  # Each of three bits is a sensor that works.
  - get: sv
    poll: sensors
    report_data: 07
    get_data: 07 FF
    settings:
      temperature_sensor_fault:
        {at: 1, type: switch, options: {ON: [00, 01, 02, 03, 04, 05, 06], OFF: 07}, rare: true}
    examples:
      - read: (sv 01 07 ff) 0D
        reply: (v 01 OK0707x)
        means: {temperature_sensor_fault: OFF}
      - reply: (v 01 OK0705x)
        means: {temperature_sensor_fault: ON}

  - get: sv
    poll: sensors
    report_data: 05
    get_data: 05 FF
    settings:
      light_sensor_fault: {at: 1, type: switch, options: {ON: [03, 01, 02], OFF: 00}}
    examples:
      - read: (sv 01 05 ff) 0D
        reply: (v 01 OK0500x)
        means: {light_sensor_fault: OFF}

  # Refused unless screen_check is on.
  - get: sv
    poll: sensors
    report_data: 10
    get_data: 10 FF
    settings:
      screen_fault: {at: 1, type: switch, options: {ON: 00, OFF: 07}, rare: true}
    examples:
      - read: (sv 01 10 ff) 0D
        reply: (v 01 OK1007x)
        means: {screen_fault: OFF}

  - get: sv
    poll: sensors
    report_data: 17
    get_data: 17 FF
    settings:
      illuminance: {at: 1, type: number, size: any}
    examples:
      - read: (sv 01 17 ff) 0D
        reply: (v 01 OK1701f4x)
        means: {illuminance: 500}

  - get: sv
    poll: sensors
    report_data: 16
    get_data: 16 FF
    settings:
      humidity: {at: 1, type: number, size: any, rare: true}
    examples:
      - read: (sv 01 16 ff) 0D
        reply: (v 01 OK1628x)
        means: {humidity: 40}

  - get: sv
    poll: sensors
    report_data: 18
    get_data: 18 FF
    settings:
      tilt:
        {at: 1, options: {0°: 00, 90°: 01, 180°: 02, 270°: 03, Fallen forwards: 04,
         Fallen backwards: 05}}
    examples:
      - read: (sv 01 18 ff) 0D
        reply: (v 01 OK1800x)
        means: {tilt: 0°}

  - get: tz
    set: tz
    settings:
      screen_check: {type: switch}
    examples:
      - read: (tz 01 ff) 0D
        reply: (z 01 OK00x)
        means: {screen_check: OFF}
      - sets: {screen_check: ON}
        write: (tz 01 01) 0D

  - set: ka
    set_data: 02
    settings:
      reboot: {type: button}
    examples:
      - sets: {reboot: PRESS}
        write: (ka 01 02) 0D

  - get: kk
    set: kk
    settings:
      sharpness: {range: [0, 50]}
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
        {options: {Mall: 00, General: 01, Corporate: 02, Transportation: 03, Education: 04,
         Expert 1: 05, Auto power save: 08, Calibration: 11, Hospital: 12}}
    examples:
      - read: (dx 01 ff) 0D
        reply: (x 01 OK01x)
        means: {picture_mode: General}
      - sets: {picture_mode: Hospital}
        write: (dx 01 12) 0D

  - get: xu
    set: xu
    settings:
      color_temperature: {options: {3200K .. 13000K: 70 .. D2}}
    examples:
      - read: (xu 01 ff) 0D
        reply: (u 01 OK91x)
        means: {color_temperature: 6500K}
      - sets: {color_temperature: 13000K}
        write: (xu 01 d2) 0D

  - get: kc
    set: kc
    pause: 1s
    settings:
      aspect_ratio: {options: {Full: 02, Original: 06}}
    examples:
      - read: (kc 01 ff) 0D
        reply: (c 01 OK02x)
        means: {aspect_ratio: Full}
      - sets: {aspect_ratio: Original}
        write: (kc 01 06) 0D

  - get: jm
    set: jm
    settings:
      red_gain: {range: [0, 254]}
    examples:
      - read: (jm 01 ff) 0D
        reply: (m 01 OK32x)
        means: {red_gain: 50}
      - sets: {red_gain: 20}
        write: (jm 01 14) 0D

  - get: jn
    set: jn
    settings:
      green_gain: {range: [0, 254]}
    examples:
      - read: (jn 01 ff) 0D
        reply: (n 01 OK32x)
        means: {green_gain: 50}
      - sets: {green_gain: 20}
        write: (jn 01 14) 0D

  - get: jo
    set: jo
    settings:
      blue_gain: {range: [0, 254]}
    examples:
      - read: (jo 01 ff) 0D
        reply: (o 01 OK32x)
        means: {blue_gain: 50}
      - sets: {blue_gain: 20}
        write: (jo 01 14) 0D

  - get: sx
    set: sx
    settings:
      red_offset: {range: [0, 127]}
    examples:
      - read: (sx 01 ff) 0D
        reply: (x 01 OK32x)
        means: {red_offset: 50}
      - sets: {red_offset: 20}
        write: (sx 01 14) 0D

  - get: sy
    set: sy
    settings:
      green_offset: {range: [0, 127]}
    examples:
      - read: (sy 01 ff) 0D
        reply: (y 01 OK32x)
        means: {green_offset: 50}
      - sets: {green_offset: 20}
        write: (sy 01 14) 0D

  - get: sz
    set: sz
    settings:
      blue_offset: {range: [0, 127]}
    examples:
      - read: (sz 01 ff) 0D
        reply: (z 01 OK32x)
        means: {blue_offset: 50}
      - sets: {blue_offset: 20}
        write: (sz 01 14) 0D

  - get: sn
    set: sn
    report_data: AD
    set_data: AD
    get_data: AD FF
    settings:
      gamma: {at: 1, options: {1.9: 00, 2.2: 01, 2.4: 02, BT.1886: 03}}
    examples:
      - read: (sn 01 ad ff) 0D
        reply: (n 01 OKad01x)
        means: {gamma: 2.2}
      - sets: {gamma: 2.4}
        write: (sn 01 ad 02) 0D

  - get: sn
    set: sn
    report_data: AE
    set_data: AE
    get_data: AE FF
    settings:
      black_level: {at: 1, options: {Low: 00, High: 01, Auto: 02}}
    examples:
      - read: (sn 01 ae ff) 0D
        reply: (n 01 OKae02x)
        means: {black_level: Auto}
      - sets: {black_level: Low}
        write: (sn 01 ae 00) 0D

  - get: sn
    set: sn
    report_data: C1
    set_data: C1
    get_data: C1 FF
    settings:
      local_dimming: {at: 1, type: switch}
    examples:
      - read: (sn 01 c1 ff) 0D
        reply: (n 01 OKc100x)
        means: {local_dimming: OFF}
      - sets: {local_dimming: ON}
        write: (sn 01 c1 01) 0D

  - get: sn
    set: sn
    report_data: 99
    set_data: 99
    get_data: 99 FF
    settings:
      hdmi_it_content: {at: 1, type: switch}
    examples:
      - read: (sn 01 99 ff) 0D
        reply: (n 01 OK9900x)
        means: {hdmi_it_content: OFF}
      - sets: {hdmi_it_content: ON}
        write: (sn 01 99 01) 0D

  - get: sn
    set: sn
    report_data: AF 90
    set_data: AF 90
    get_data: AF 90 FF
    settings:
      deep_color_hdmi_1: {at: 2, type: switch}
    examples:
      - read: (sn 01 af 90 ff) 0D
        reply: (n 01 OKaf9001x)
        means: {deep_color_hdmi_1: ON}
      - sets: {deep_color_hdmi_1: ON}
        write: (sn 01 af 90 01) 0D

  - get: sn
    set: sn
    report_data: AF 91
    set_data: AF 91
    get_data: AF 91 FF
    settings:
      deep_color_hdmi_2: {at: 2, type: switch}
    examples:
      - read: (sn 01 af 91 ff) 0D
        reply: (n 01 OKaf9101x)
        means: {deep_color_hdmi_2: ON}
      - sets: {deep_color_hdmi_2: ON}
        write: (sn 01 af 91 01) 0D

  - get: sn
    set: sn
    report_data: AF 92
    set_data: AF 92
    get_data: AF 92 FF
    settings:
      deep_color_hdmi_3: {at: 2, type: switch}
    examples:
      - read: (sn 01 af 92 ff) 0D
        reply: (n 01 OKaf9201x)
        means: {deep_color_hdmi_3: ON}
      - sets: {deep_color_hdmi_3: ON}
        write: (sn 01 af 92 01) 0D

  - get: sn
    set: sn
    report_data: AB 00
    set_data: AB 00
    get_data: AB 00 FF
    settings:
      ambient_min: {at: 2, range: [0, 100], step: 5}
    examples:
      - read: (sn 01 ab 00 ff) 0D
        reply: (n 01 OKab000ax)
        means: {ambient_min: 10}
      - sets: {ambient_min: 10}
        write: (sn 01 ab 00 0a) 0D

  - get: sn
    set: sn
    report_data: AB 01
    set_data: AB 01
    get_data: AB 01 FF
    settings:
      ambient_max: {at: 2, range: [0, 100], step: 5}
    examples:
      - read: (sn 01 ab 01 ff) 0D
        reply: (n 01 OKab015ax)
        means: {ambient_max: 90}
      - sets: {ambient_max: 90}
        write: (sn 01 ab 01 5a) 0D

  - set: sn
    set_data: 52 01
    settings:
      apply_to_all_inputs: {type: button}
    examples:
      - sets: {apply_to_all_inputs: PRESS}
        write: (sn 01 52 01) 0D

  - get: sm
    set: sm
    settings:
      backlight_schedule: {type: switch}
    examples:
      - read: (sm 01 ff) 0D
        reply: (m 01 OK00x)
        means: {backlight_schedule: OFF}
      - sets: {backlight_schedule: ON}
        write: (sm 01 01) 0D

  - get: jp
    set: jp
    settings:
      anti_burn_in:
        {options: {Off: 08, Orbiter: 02, White wash: 04, Color wash: 20, Inversion: 01,
         Washing bar: 80, User image: 90, User video: 91}}
    examples:
      - read: (jp 01 ff) 0D
        reply: (p 01 OK08x)
        means: {anti_burn_in: Off}
      - sets: {anti_burn_in: Orbiter}
        write: (jp 01 02) 0D

  - get: th
    set: th
    settings:
      menu_orientation: {options: {0°: 00, 90°: 01, 180°: 03, 270°: 02}}
    examples:
      - read: (th 01 ff) 0D
        reply: (h 01 OK00x)
        means: {menu_orientation: 0°}
      - sets: {menu_orientation: 270°}
        write: (th 01 02) 0D

  - get: sn
    set: sn
    report_data: 85
    set_data: 85
    get_data: 85 FF
    settings:
      source_orientation: {at: 1, options: {0°: 00, 90°: 01, 180°: 03, 270°: 02}}
    examples:
      - read: (sn 01 85 ff) 0D
        reply: (n 01 OK8500x)
        means: {source_orientation: 0°}
      - sets: {source_orientation: 270°}
        write: (sn 01 85 02) 0D

  - get: dv
    set: dv
    settings:
      speaker: {type: switch}
    examples:
      - read: (dv 01 ff) 0D
        reply: (v 01 OK01x)
        means: {speaker: ON}
      - sets: {speaker: ON}
        write: (dv 01 01) 0D

  - get: sn
    set: sn
    report_data: AA
    set_data: AA
    get_data: AA FF
    settings:
      audio_out: {at: 1, options: {Off: 00, Variable: 01, Fixed: 02}}
    examples:
      - read: (sn 01 aa ff) 0D
        reply: (n 01 OKaa01x)
        means: {audio_out: Variable}
      - sets: {audio_out: Fixed}
        write: (sn 01 aa 02) 0D

  - get: sn
    set: sn
    report_data: A2
    set_data: A2
    get_data: A2 FF
    settings:
      audio_input: {at: 1, options: {Digital: 00, Analog: 01}}
    examples:
      - read: (sn 01 a2 ff) 0D
        reply: (n 01 OKa200x)
        means: {audio_input: Digital}
      - sets: {audio_input: Analog}
        write: (sn 01 a2 01) 0D

  - get: jq
    set: jq
    settings:
      power_save_level: {options: {Off: 00, Minimum: 01, Medium: 02, Maximum: 03, Auto: 04}}
    examples:
      - read: (jq 01 ff) 0D
        reply: (q 01 OK01x)
        means: {power_save_level: Minimum}
      - sets: {power_save_level: Auto}
        write: (jq 01 04) 0D

  - get: tr
    set: tr
    settings:
      power_on_behavior: {options: {Off: 01, On: 02, Last state: 00}}
    examples:
      - read: (tr 01 ff) 0D
        reply: (r 01 OK02x)
        means: {power_on_behavior: On}
      - sets: {power_on_behavior: Last state}
        write: (tr 01 00) 0D

  - get: sn
    set: sn
    report_data: 0C
    set_data: 0C
    get_data: 0C FF
    settings:
      standby_mode:
        {at: 1, options: {Power off: 00, Sustain aspect ratio: 01, Screen off: 02,
         Screen off always: 03, Screen off with backlight on: 04, Network ready: 05}}
    examples:
      - read: (sn 01 0c ff) 0D
        reply: (n 01 OK0c05x)
        means: {standby_mode: Network ready}
      - sets: {standby_mode: Screen off always}
        write: (sn 01 0c 03) 0D

  - get: fj
    set: fj
    settings:
      signal_standby:
        {options: {Off: 00, 5 s: 01, 10 s: 02, 15 s: 03, 1 min: 04, 3 min: 05, 5 min: 06,
         10 min: 07}}
    examples:
      - read: (fj 01 ff) 0D
        reply: (j 01 OK00x)
        means: {signal_standby: Off}
      - sets: {signal_standby: 1 min}
        write: (fj 01 04) 0D

  - get: sn
    set: sn
    report_data: 0B
    set_data: 0B
    get_data: 0B FF
    settings:
      signal_wake: {at: 1, options: {Clock: 00, Clock and data: 01}}
    examples:
      - read: (sn 01 0b ff) 0D
        reply: (n 01 OK0b00x)
        means: {signal_wake: Clock}
      - sets: {signal_wake: Clock and data}
        write: (sn 01 0b 01) 0D

  - get: fg
    set: fg
    settings:
      no_signal_power_off: {type: switch}
    examples:
      - read: (fg 01 ff) 0D
        reply: (g 01 OK01x)
        means: {no_signal_power_off: ON}
      - sets: {no_signal_power_off: ON}
        write: (fg 01 01) 0D

  - get: mn
    set: mn
    settings:
      auto_power_off: {type: switch}
    examples:
      - read: (mn 01 ff) 0D
        reply: (n 01 OK00x)
        means: {auto_power_off: OFF}
      - sets: {auto_power_off: ON}
        write: (mn 01 01) 0D

  - get: fh
    set: fh
    settings:
      power_on_delay: {range: [0, 250], unit: s}
    examples:
      - read: (fh 01 ff) 0D
        reply: (h 01 OK32x)
        means: {power_on_delay: 50}
      - sets: {power_on_delay: 20}
        write: (fh 01 14) 0D

  - get: fw
    set: fw
    settings:
      wake_on_lan: {type: switch}
    examples:
      - read: (fw 01 ff) 0D
        reply: (w 01 OK01x)
        means: {wake_on_lan: ON}
      - sets: {wake_on_lan: ON}
        write: (fw 01 01) 0D

  - get: sn
    set: sn
    report_data: 90
    set_data: 90
    get_data: 90 FF
    settings:
      wake_on_wlan: {at: 1, type: switch}
    examples:
      - read: (sn 01 90 ff) 0D
        reply: (n 01 OK9000x)
        means: {wake_on_wlan: OFF}
      - sets: {wake_on_wlan: ON}
        write: (sn 01 90 01) 0D

  - get: sn
    set: sn
    report_data: 8B
    set_data: 8B
    get_data: 8B FF
    settings:
      ops_power: {at: 1, options: {Off: 00, Follows on: 01, Follows on and off: 02}}
    examples:
      - read: (sn 01 8b ff) 0D
        reply: (n 01 OK8b00x)
        means: {ops_power: Off}
      - sets: {ops_power: Follows on}
        write: (sn 01 8b 01) 0D

  - get: tp
    set: tp
    settings:
      remote_lock: {options: {Unlocked: 00, Locked: 02, Power only: 01}}
    examples:
      - read: (tp 01 ff) 0D
        reply: (p 01 OK00x)
        means: {remote_lock: Unlocked}
      - sets: {remote_lock: Locked}
        write: (tp 01 02) 0D

  - get: to
    set: to
    settings:
      keypad_lock: {options: {Unlocked: 00, Locked: 02, Power only: 01}}
    examples:
      - read: (to 01 ff) 0D
        reply: (o 01 OK00x)
        means: {keypad_lock: Unlocked}
      - sets: {keypad_lock: Locked}
        write: (to 01 02) 0D

  - get: sn
    set: sn
    report_data: 9E
    set_data: 9E
    get_data: 9E FF
    settings:
      usb_lock: {at: 1, type: switch}
    examples:
      - read: (sn 01 9e ff) 0D
        reply: (n 01 OK9e00x)
        means: {usb_lock: OFF}
      - sets: {usb_lock: ON}
        write: (sn 01 9e 01) 0D

  - get: sn
    set: sn
    report_data: 9F
    set_data: 9F
    get_data: 9F FF
    settings:
      wifi_lock: {at: 1, type: switch}
    examples:
      - read: (sn 01 9f ff) 0D
        reply: (n 01 OK9f00x)
        means: {wifi_lock: OFF}
      - sets: {wifi_lock: ON}
        write: (sn 01 9f 01) 0D

  - get: sn
    set: sn
    report_data: A0
    set_data: A0
    get_data: A0 FF
    settings:
      screen_share_lock: {at: 1, type: switch}
    examples:
      - read: (sn 01 a0 ff) 0D
        reply: (n 01 OKa000x)
        means: {screen_share_lock: OFF}
      - sets: {screen_share_lock: ON}
        write: (sn 01 a0 01) 0D

  - get: sn
    set: sn
    report_data: 9D
    set_data: 9D
    get_data: 9D FF
    settings:
      dashboard_lock: {at: 1, type: switch}
    examples:
      - read: (sn 01 9d ff) 0D
        reply: (n 01 OK9d00x)
        means: {dashboard_lock: OFF}
      - sets: {dashboard_lock: ON}
        write: (sn 01 9d 01) 0D

  - get: fi
    set: fi
    settings:
      language:
        {options: {Arabic: 13, Brazilian Portuguese: 0B, Cantonese: 12, Czech: 00, Danish: 01,
         Dutch: 08, English: 03, Finnish: 0D, French: 06, German: 02, Greek: 05, Italian: 07,
         Japanese: 11, Korean: 0F, Mandarin: 10, Norwegian: 09, Polish: 15, Portuguese: 0A,
         Russian: 0C, Spanish: 04, Swedish: 0E, Turkish: 14}}
    examples:
      - read: (fi 01 ff) 0D
        reply: (i 01 OK03x)
        means: {language: English}
      - sets: {language: German}
        write: (fi 01 02) 0D

  - get: sn
    set: sn
    report_data: A9
    set_data: A9
    get_data: A9 FF
    settings:
      no_signal_image: {at: 1, type: switch}
    examples:
      - read: (sn 01 a9 ff) 0D
        reply: (n 01 OKa900x)
        means: {no_signal_image: OFF}
      - sets: {no_signal_image: ON}
        write: (sn 01 a9 01) 0D

  - get: sn
    set: sn
    report_data: A3
    set_data: A3
    get_data: A3 FF
    settings:
      boot_logo: {at: 1, type: switch}
    examples:
      - read: (sn 01 a3 ff) 0D
        reply: (n 01 OKa301x)
        means: {boot_logo: ON}
      - sets: {boot_logo: ON}
        write: (sn 01 a3 01) 0D

  - get: mi
    set: mi
    settings:
      auto_signal_detection: {options: {Off: 00, Auto: 01, Manual: 02}}
    examples:
      - read: (mi 01 ff) 0D
        reply: (i 01 OK00x)
        means: {auto_signal_detection: Off}
      - sets: {auto_signal_detection: Auto}
        write: (mi 01 01) 0D

  # One input for each priority, as many as the model has.
  - get: mj
    set: mj
    settings:
      failover_primary: {options_from: input}
      failover_secondary: {at: 1, options_from: input}
      failover_third: {at: 2, options_from: input}
      failover_fourth: {at: 3, options_from: input}
    examples:
      - read: (mj 01 ff) 0D
        reply: (j 01 OK9091c080x)
        means: {failover_primary: HDMI 1, failover_third: DisplayPort, failover_fourth: DVI-D}
      - before: (j 01 OK9091c0x)
        sets: {failover_primary: HDMI 2, failover_secondary: HDMI 1}
        write: (mj 01 91 90 c0) 0D

  - set: fk
    set_data: 00
    pause: 3s
    settings:
      picture_reset: {type: button}
    examples:
      - sets: {picture_reset: PRESS}
        write: (fk 01 00) 0D

  # Sources differ on the order of the two counts.
  - get: dz
    settings:
      video_wall: {type: switch}
      video_wall_columns: {at: 1, range: [1, 15], unknown: [00]}
      video_wall_rows: {at: 2, range: [1, 15], unknown: [00]}
    examples:
      - read: (dz 01 ff) 0D
        reply: (z 01 OK010302x)
        means: {video_wall: ON, video_wall_columns: 3, video_wall_rows: 2}

  # The write has the columns and the rows in one byte, so they are set together. 15x15 would be FF.
  - set: dd
    settings:
      video_wall_layout:
        options:
          Off: 00
          1x2 .. 1x15: 12 .. 1F
          2x1 .. 2x15: 21 .. 2F
          3x1 .. 3x15: 31 .. 3F
          4x1 .. 4x15: 41 .. 4F
          5x1 .. 5x15: 51 .. 5F
          6x1 .. 6x15: 61 .. 6F
          7x1 .. 7x15: 71 .. 7F
          8x1 .. 8x15: 81 .. 8F
          9x1 .. 9x15: 91 .. 9F
          10x1 .. 10x15: A1 .. AF
          11x1 .. 11x15: B1 .. BF
          12x1 .. 12x15: C1 .. CF
          13x1 .. 13x15: D1 .. DF
          14x1 .. 14x15: E1 .. EF
          15x1 .. 15x14: F1 .. FE
    examples:
      - sets: {video_wall_layout: 3x2}
        write: (dd 01 32) 0D
      - sets: {video_wall_layout: 12x10}
        write: (dd 01 ca) 0D

  - get: di
    set: di
    settings:
      video_wall_position: {range: [1, 225], unknown: [00]}
    examples:
      - read: (di 01 ff) 0D
        reply: (i 01 OK01x)
        means: {video_wall_position: 1}
      - sets: {video_wall_position: 6}
        write: (di 01 06) 0D

  - get: dj
    set: dj
    settings:
      video_wall_bezel: {type: switch}
    examples:
      - read: (dj 01 ff) 0D
        reply: (j 01 OK00x)
        means: {video_wall_bezel: OFF}
      - sets: {video_wall_bezel: ON}
        write: (dj 01 01) 0D

  - get: sn
    set: sn
    report_data: A5
    set_data: A5
    get_data: A5 FF
    settings:
      video_wall_bezel_size: {at: 1, range: [0, 100]}
    examples:
      - read: (sn 01 a5 ff) 0D
        reply: (n 01 OKa532x)
        means: {video_wall_bezel_size: 50}
      - sets: {video_wall_bezel_size: 20}
        write: (sn 01 a5 14) 0D

  - set: fa
    set_data: 00
    settings:
      network_time: {at: 1, type: switch, options: {ON: 00, OFF: 01}}
    examples:
      - sets: {network_time: OFF}
        write: (fa 01 00 01) 0D

  - get: [fa, fx]
    set: [fa, fx]
    settings:
      clock: {type: clock, parts: [year, month, day, hour, minute, second], epoch: 2010}
      clock_sync: {type: button, syncs: clock}
    examples:
      - read: [(fa 01 ff) 0D, (fx 01 ff) 0D]
        reply: [(a 01 OK100c15x), (x 01 OK0d0f1ex)]
        means: {clock: "2026-12-21 13:15:30"}
      - sets: {clock: "2031-01-31 06:30:00"}
        write: [(fa 01 15 01 1f) 0D, (fx 01 06 1e 00) 0D]

  - get: fv
    poll: identity
    settings:
      model: {type: text}
    examples:
      - read: (fv 01 ff) 0D
        reply: (v 01 OK3735554835462d484ax)
        means: {model: 75UH5F-HJ}

  # These two come as plain text rather than as hex.
  - get: fy
    poll: identity
    coding: ascii
    settings:
      serial_number: {type: text}
    examples:
      - read: (fy 01 ff) 0D
        reply: (y 01 OK001KCAB12345x)
        means: {serial_number: 001KCAB12345}

  - get: fz
    poll: identity
    coding: ascii
    settings:
      firmware: {type: text}
    examples:
      - read: (fz 01 ff) 0D
        reply: (z 01 OK041350x)
        means: {firmware: "041350"}
