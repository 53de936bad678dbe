# Sharp/NEC MultiSync, from the "External Control" manuals of four generations and the maker's SDK.
# Examples are worked out from their tables; tests/unit/test_wire_nec.c has the captured frames.
# nec-replies.yaml says how each command of type A is answered.
#
# Ranges differ by generation. Each here is the widest, and `shared` reads the display's own maximum
# before a write.
id: nec-multisync
name: MultiSync
manufacturer: Sharp/NEC
models: [MultiSync*, M431, M491, M551, M651, M751, M861, M981, ME431, ME501, ME551, ME651, M401,
         M461, M521, P401, P403, P461, P521, P701, S401, S461, S521, V864Q, X431BT, X461HB, X461UN,
         X651UHD, X841UHD, X981UHD]
wire: nec
tcp_port: 7142
timeout: 5s
gap: 620ms
boot_time: 45s
probes: [power, model]

commands:
  - get: A 01D6
    set: A C203D6
    poll: status
    pause: 15s
    settings:
      power: {type: switch, at: 3, set_at: 0, size: 2, options: {ON: [01, 02, 03], OFF: 04}}
      power_state: {read_only: true, at: 3, size: 2, options: {On: 01, Sleep: [02, 03], Off: 04}}
    examples:
      - read: 01 (0A0A06) 02 (01D6) 03 74 0D
        reply: 01 (00AB12) 02 (0200D60000040004) 03 71 0D
        means: {power: OFF, power_state: Off}
      - sets: {power: ON}
        write: 01 (0A0A0C) 02 (C203D60001) 03 73 0D
        reply: 01 (00AB0E) 02 (00C203D60001) 03 76 0D

  # Some models have HDMI 3 and 4 only under the second code.
  - get: 0060
    set: 0060
    fallback: 1106
    poll: status
    pause: 10s
    settings:
      input:
        {size: 2, unknown: 00, options: {HDMI 1: 11, HDMI 2: 12, HDMI 3: [82, 13], HDMI 4: 83,
          DisplayPort 1: 0F, DisplayPort 2: 10, DisplayPort 3: 80, USB-C: 89, DVI 1: 03, DVI 2: 04,
          VGA: 01, RGB/HV: 02, Component 1: 0C, Component 2: 0E, Video 1: 05, Video 2: 06,
          S-Video: 07, TV: [0A, 09], OPS: 0D, USB: 14, Media player: 87, Compute module: 88}}
    examples:
      - read: 01 (0A0C06) 02 (0060) 03 03 0D
        reply: 01 (00AD12) 02 (0000600000890011) 03 00 0D
        means: {input: HDMI 1}
      - sets: {input: HDMI 1}
        write: 01 (0A0E0A) 02 (00600011) 03 72 0D

  - get: 0062
    set: 0062
    poll: status
    settings:
      volume: {size: 2, range: [0, 100]}
    examples:
      - read: 01 (0A0C06) 02 (0062) 03 01 0D
        reply: 01 (00AD12) 02 (0000620000640032) 03 00 0D
        means: {volume: 50}
      - sets: {volume: 50}
        write: 01 (0A0E0A) 02 (00620032) 03 71 0D

  - get: 008D
    set: 008D
    poll: status
    settings:
      mute: {size: 2, type: switch, options: {ON: 01, OFF: [02, 00]}}
    examples:
      - read: 01 (0A0C06) 02 (008D) 03 79 0D
        reply: 01 (00AD12) 02 (00008D0000020002) 03 7B 0D
        means: {mute: OFF}
      - sets: {mute: OFF}
        write: 01 (0A0E0A) 02 (008D0002) 03 0A 0D

  - get: 10B6
    set: 10B6
    settings:
      picture_mute: {size: 2, type: switch, unknown: 00, options: {ON: 01, OFF: 02}}
    examples:
      - read: 01 (0A0C06) 02 (10B6) 03 70 0D
        reply: 01 (00AD12) 02 (0010B60000020002) 03 72 0D
        means: {picture_mute: OFF}
      - sets: {picture_mute: OFF}
        write: 01 (0A0E0A) 02 (10B60002) 03 03 0D

  # The self-diagnosis lists every code that holds, or 00.
  - get: A B1
    poll: status
    settings:
      signal: {type: listed, OFF: B0}
      power_supply_fault: {type: listed, ON: [70, 71, 72, 73, 74, 75, 76, 77, 78]}
      fan_fault: {type: listed, ON: [80, 81, 82, 83]}
      backlight_fault: {type: listed, ON: [90, 91]}
      temperature_fault: {type: listed, ON: [A0, A1, A2]}
      other_fault: {type: listed, ON: [E0, C0, D1, E1, E2, E3, E4, E5, E6, E7, E8, EB, EC]}
    examples:
      - read: 01 (0A0A04) 02 (B1) 03 76 0D
        reply: 01 (00AB06) 02 (A100) 03 74 0D
        means: {signal: ON, fan_fault: OFF}
      - reply: 01 (00AB08) 02 (A180B0) 03 00 0D
        means: {signal: OFF, fan_fault: ON, temperature_fault: OFF}

  - get: 0279
    select: 0278
    select_data: 00 01
    poll: sensors
    settings:
      temperature: {size: 2, range: [-60, 150], scale: 0.5}
    examples:
      - read: 01 (0A0C06) 02 (0279) 03 09 0D
        reply: 01 (00AD12) 02 (00027900FFFF0041) 03 0E 0D
        means: {temperature: 32.5}

  - get: 0279
    select: 0278
    select_data: 00 02
    poll: sensors
    settings:
      temperature_2: {size: 2, range: [-60, 150], scale: 0.5, rare: true}
    examples:
      - read: 01 (0A0C06) 02 (0279) 03 09 0D
        reply: 01 (00AD12) 02 (00027900FFFF0032) 03 0A 0D
        means: {temperature_2: 25}

  - get: 0279
    select: 0278
    select_data: 00 03
    poll: sensors
    settings:
      temperature_3: {size: 2, range: [-60, 150], scale: 0.5, rare: true}
    examples:
      - read: 01 (0A0C06) 02 (0279) 03 09 0D
        reply: 01 (00AD12) 02 (00027900FFFF003B) 03 7A 0D
        means: {temperature_3: 29.5}

  - get: 027B
    select: 027A
    select_data: 00 01
    poll: sensors
    settings:
      fan_state: {size: 2, options: {On: 01, Off: 00, Failed: 02}}
    examples:
      - read: 01 (0A0C06) 02 (027B) 03 72 0D
        reply: 01 (00AD12) 02 (00027B0000020001) 03 73 0D
        means: {fan_state: On}

  - get: 027B
    select: 027A
    select_data: 00 02
    poll: sensors
    settings:
      fan_state_2: {size: 2, options: {On: 01, Off: 00, Failed: 02}}
    examples:
      - read: 01 (0A0C06) 02 (027B) 03 72 0D
        reply: 01 (00AD12) 02 (00027B0000020001) 03 73 0D
        means: {fan_state_2: On}

  - get: 027B
    select: 027A
    select_data: 00 03
    poll: sensors
    settings:
      fan_state_3: {size: 2, options: {On: 01, Off: 00, Failed: 02}}
    examples:
      - read: 01 (0A0C06) 02 (027B) 03 72 0D
        reply: 01 (00AD12) 02 (00027B0000020001) 03 73 0D
        means: {fan_state_3: On}

  - get: 02B4
    poll: sensors
    settings:
      illuminance: {size: 2, type: number}
    examples:
      - read: 01 (0A0C06) 02 (02B4) 03 71 0D
        reply: 01 (00AD12) 02 (0002B400FFFF0140) 03 76 0D
        means: {illuminance: 320}

  # Half hours, which end at 32,767 h. Newer models also count minutes, in two halves.
  - get: 00FF
    long_count: {get: [11FE, 11FF], divide: 30}
    poll: sensors
    settings:
      operating_hours: {size: any, type: number, divide: 2}
    examples:
      - read: 01 (0A0C06) 02 (00FF) 03 05 0D
        reply: 01 (00AD12) 02 (0000FF00FFFF09A5) 03 7A 0D
        means: {operating_hours: 1234}

  - get: 114C
    poll: sensors
    settings:
      occupancy: {size: 2, type: switch, unknown: 00, options: {ON: 02, OFF: 01}}
    examples:
      - read: 01 (0A0C06) 02 (114C) 03 72 0D
        reply: 01 (00AD12) 02 (00114C0000020001) 03 73 0D
        means: {occupancy: OFF}

  - get: A C217
    poll: identity
    settings:
      model: {type: text}
    examples:
      - read: 01 (0A0A06) 02 (C217) 03 70 0D
        reply: 01 (00AB0E) 02 (C31750343033) 03 00 0D
        means: {model: P403}

  - get: A C216
    poll: identity
    settings:
      serial_number: {type: text}
    examples:
      - read: 01 (0A0A06) 02 (C216) 03 71 0D
        reply: 01 (00AB0E) 02 (C31631323334) 03 04 0D
        means: {serial_number: 1234}

  - get: A CA0200
    poll: identity
    settings:
      firmware: {type: text}
    examples:
      - read: 01 (0A0A08) 02 (CA0200) 03 09 0D
        reply: 01 (00AB12) 02 (CB020000R2.401AB) 03 7A 0D
        means: {firmware: R2.401AB}

  - get: A C22A02
    poll: identity
    settings:
      mac_address: {type: mac_address}
    examples:
      - read: 01 (0A0A08) 02 (C22A02) 03 09 0D
        reply: 01 (00AB18) 02 (C32A000204020000AABBCC) 03 0C 0D
        means: {mac_address: "02:00:00:aa:bb:cc"}

  - get: A C22A45
    poll: identity
    settings:
      ip_address: {type: ip_address}
    examples:
      - read: 01 (0A0A08) 02 (C22A45) 03 0A 0D
        reply: 01 (00AB14) 02 (C32A004504C0000207) 03 77 0D
        means: {ip_address: 192.0.2.7}

  - get: 0010
    set: 0010
    settings:
      backlight: {size: 2, range: [0, 100]}
    examples:
      - read: 01 (0A0C06) 02 (0010) 03 04 0D
        reply: 01 (00AD12) 02 (0000100000640032) 03 05 0D
        means: {backlight: 50}
      - sets: {backlight: 50}
        write: 01 (0A0E0A) 02 (00100032) 03 74 0D

  - get: 0012
    set: 0012
    settings:
      contrast: {size: 2, range: [0, 100]}
    examples:
      - read: 01 (0A0C06) 02 (0012) 03 06 0D
        reply: 01 (00AD12) 02 (0000120000640032) 03 07 0D
        means: {contrast: 50}
      - sets: {contrast: 50}
        write: 01 (0A0E0A) 02 (00120032) 03 76 0D

  - get: 0092
    set: 0092
    shared: true
    settings:
      brightness: {size: 2, range: [0, 100]}
    examples:
      - read: 01 (0A0C06) 02 (0092) 03 0E 0D
        reply: 01 (00AD12) 02 (0000920000640032) 03 0F 0D
        means: {brightness: 50}
      - before: 01 (00AD12) 02 (0000920000640031) 03 0C 0D
        sets: {brightness: 50}
        write: 01 (0A0E0A) 02 (00920032) 03 7E 0D

  - get: 008C
    set: 008C
    shared: true
    settings:
      sharpness: {size: 2, range: [0, 82]}
    examples:
      - read: 01 (0A0C06) 02 (008C) 03 7E 0D
        reply: 01 (00AD12) 02 (00008C0000520029) 03 70 0D
        means: {sharpness: 41}
      - before: 01 (00AD12) 02 (00008C0000520028) 03 71 0D
        sets: {sharpness: 41}
        write: 01 (0A0E0A) 02 (008C0029) 03 04 0D

  - get: 021F
    set: 021F
    shared: true
    settings:
      saturation: {size: 2, range: [0, 100]}
    examples:
      - read: 01 (0A0C06) 02 (021F) 03 70 0D
        reply: 01 (00AD12) 02 (00021F0000640032) 03 71 0D
        means: {saturation: 50}
      - before: 01 (00AD12) 02 (00021F0000640031) 03 72 0D
        sets: {saturation: 50}
        write: 01 (0A0E0A) 02 (021F0032) 03 00 0D

  - get: 0090
    set: 0090
    shared: true
    settings:
      hue: {size: 2, range: [0, 100]}
    examples:
      - read: 01 (0A0C06) 02 (0090) 03 0C 0D
        reply: 01 (00AD12) 02 (0000900000640032) 03 0D 0D
        means: {hue: 50}
      - before: 01 (00AD12) 02 (0000900000640031) 03 0E 0D
        sets: {hue: 50}
        write: 01 (0A0E0A) 02 (00900032) 03 7C 0D

  - get: 0016
    set: 0016
    shared: true
    settings:
      red_gain: {size: 2, range: [0, 255]}
    examples:
      - read: 01 (0A0C06) 02 (0016) 03 02 0D
        reply: 01 (00AD12) 02 (0000160000FF007F) 03 71 0D
        means: {red_gain: 127}
      - before: 01 (00AD12) 02 (0000160000FF007E) 03 72 0D
        sets: {red_gain: 127}
        write: 01 (0A0E0A) 02 (0016007F) 03 02 0D

  - get: 0018
    set: 0018
    shared: true
    settings:
      green_gain: {size: 2, range: [0, 255]}
    examples:
      - read: 01 (0A0C06) 02 (0018) 03 0C 0D
        reply: 01 (00AD12) 02 (0000180000FF007F) 03 7F 0D
        means: {green_gain: 127}
      - before: 01 (00AD12) 02 (0000180000FF007E) 03 7C 0D
        sets: {green_gain: 127}
        write: 01 (0A0E0A) 02 (0018007F) 03 0C 0D

  - get: 001A
    set: 001A
    shared: true
    settings:
      blue_gain: {size: 2, range: [0, 255]}
    examples:
      - read: 01 (0A0C06) 02 (001A) 03 75 0D
        reply: 01 (00AD12) 02 (00001A0000FF007F) 03 06 0D
        means: {blue_gain: 127}
      - before: 01 (00AD12) 02 (00001A0000FF007E) 03 05 0D
        sets: {blue_gain: 127}
        write: 01 (0A0E0A) 02 (001A007F) 03 75 0D

  - get: 1033
    set: 1033
    shared: true
    settings:
      ambient_min: {size: 2, range: [0, 100]}
    examples:
      - read: 01 (0A0C06) 02 (1033) 03 04 0D
        reply: 01 (00AD12) 02 (0010330000640032) 03 05 0D
        means: {ambient_min: 50}
      - before: 01 (00AD12) 02 (0010330000640031) 03 06 0D
        sets: {ambient_min: 50}
        write: 01 (0A0E0A) 02 (10330032) 03 74 0D

  - get: 1034
    set: 1034
    shared: true
    settings:
      ambient_max: {size: 2, range: [0, 100]}
    examples:
      - read: 01 (0A0C06) 02 (1034) 03 03 0D
        reply: 01 (00AD12) 02 (0010340000640032) 03 02 0D
        means: {ambient_max: 50}
      - before: 01 (00AD12) 02 (0010340000640031) 03 01 0D
        sets: {ambient_max: 50}
        write: 01 (0A0E0A) 02 (10340032) 03 73 0D

  - get: 008F
    set: 008F
    shared: true
    settings:
      treble: {size: 2, range: [0, 100]}
    examples:
      - read: 01 (0A0C06) 02 (008F) 03 7B 0D
        reply: 01 (00AD12) 02 (00008F0000640032) 03 7A 0D
        means: {treble: 50}
      - before: 01 (00AD12) 02 (00008F0000640031) 03 79 0D
        sets: {treble: 50}
        write: 01 (0A0E0A) 02 (008F0032) 03 0B 0D

  - get: 0091
    set: 0091
    shared: true
    settings:
      bass: {size: 2, range: [0, 100]}
    examples:
      - read: 01 (0A0C06) 02 (0091) 03 0D 0D
        reply: 01 (00AD12) 02 (0000910000640032) 03 0C 0D
        means: {bass: 50}
      - before: 01 (00AD12) 02 (0000910000640031) 03 0F 0D
        sets: {bass: 50}
        write: 01 (0A0E0A) 02 (00910032) 03 7D 0D

  - get: 0093
    set: 0093
    shared: true
    settings:
      balance: {size: 2, range: [0, 100]}
    examples:
      - read: 01 (0A0C06) 02 (0093) 03 0F 0D
        reply: 01 (00AD12) 02 (0000930000640032) 03 0E 0D
        means: {balance: 50}
      - before: 01 (00AD12) 02 (0000930000640031) 03 0D 0D
        sets: {balance: 50}
        write: 01 (0A0E0A) 02 (00930032) 03 7F 0D

  - get: 02D0
    set: 02D0
    shared: true
    settings:
      video_wall_columns: {size: 2, range: [1, 10]}
    examples:
      - read: 01 (0A0C06) 02 (02D0) 03 73 0D
        reply: 01 (00AD12) 02 (0002D000000A0005) 03 05 0D
        means: {video_wall_columns: 5}
      - before: 01 (00AD12) 02 (0002D000000A0004) 03 04 0D
        sets: {video_wall_columns: 5}
        write: 01 (0A0E0A) 02 (02D00005) 03 07 0D

  - get: 02D1
    set: 02D1
    shared: true
    settings:
      video_wall_rows: {size: 2, range: [1, 10]}
    examples:
      - read: 01 (0A0C06) 02 (02D1) 03 72 0D
        reply: 01 (00AD12) 02 (0002D100000A0005) 03 04 0D
        means: {video_wall_rows: 5}
      - before: 01 (00AD12) 02 (0002D100000A0004) 03 05 0D
        sets: {video_wall_rows: 5}
        write: 01 (0A0E0A) 02 (02D10005) 03 06 0D

  - get: 02D2
    set: 02D2
    shared: true
    settings:
      video_wall_position: {size: 2, range: [1, 100]}
    examples:
      - read: 01 (0A0C06) 02 (02D2) 03 71 0D
        reply: 01 (00AD12) 02 (0002D20000640032) 03 70 0D
        means: {video_wall_position: 50}
      - before: 01 (00AD12) 02 (0002D20000640031) 03 73 0D
        sets: {video_wall_position: 50}
        write: 01 (0A0E0A) 02 (02D20032) 03 01 0D

  - get: 02D8
    set: 02D8
    shared: true
    settings:
      power_on_delay: {size: 2, unit: s, range: [0, 50]}
    examples:
      - read: 01 (0A0C06) 02 (02D8) 03 7B 0D
        reply: 01 (00AD12) 02 (0002D80000320019) 03 70 0D
        means: {power_on_delay: 25}
      - before: 01 (00AD12) 02 (0002D80000320018) 03 71 0D
        sets: {power_on_delay: 25}
        write: 01 (0A0E0A) 02 (02D80019) 03 02 0D

  - get: 0054
    set: 0054
    settings:
      color_temperature: {size: 2, options: {2600 K .. 10000 K: 00 .. 4A}}
    examples:
      - read: 01 (0A0C06) 02 (0054) 03 04 0D
        reply: 01 (00AD12) 02 (00005400004A0027) 03 76 0D
        means: {color_temperature: 6500 K}
      - sets: {color_temperature: 6500 K}
        write: 01 (0A0E0A) 02 (00540027) 03 70 0D

  - get: 022B
    set: 022B
    settings:
      sleep_timer: {size: 2, options: {Off: 00, 1 h .. 24 h: 01 .. 18}}
    examples:
      - read: 01 (0A0C06) 02 (022B) 03 77 0D
        reply: 01 (00AD12) 02 (00022B0000180002) 03 7E 0D
        means: {sleep_timer: 2 h}
      - sets: {sleep_timer: 2 h}
        write: 01 (0A0E0A) 02 (022B0002) 03 04 0D

  - get: 02DD
    set: 02DD
    settings:
      pixel_shift_interval: {size: 2, options: {Off: 00, 10 s .. 900 s: 01 .. 5A}}
    examples:
      - read: 01 (0A0C06) 02 (02DD) 03 07 0D
        reply: 01 (00AD12) 02 (0002DD00005A0003) 03 72 0D
        means: {pixel_shift_interval: 30 s}
      - sets: {pixel_shift_interval: 30 s}
        write: 01 (0A0E0A) 02 (02DD0003) 03 75 0D

  - get: 0014
    set: 0014
    settings:
      color_preset: {size: 2, unknown: 00, options: {Native: 02, 10000 K: 09, Custom: 0B}}
    examples:
      - read: 01 (0A0C06) 02 (0014) 03 00 0D
        reply: 01 (00AD12) 02 (00001400000B0002) 03 72 0D
        means: {color_preset: Native}
      - sets: {color_preset: Native}
        write: 01 (0A0E0A) 02 (00140002) 03 73 0D

  - get: 0268
    set: 0268
    settings:
      gamma:
        {size: 2, unknown: 00, options: {Native: 01, 2.2: 04, 2.4: 08, S-curve: 07, DICOM: 05,
          Custom 1: 06, Custom 2: 0D, Custom 3: 0E}}
    examples:
      - read: 01 (0A0C06) 02 (0268) 03 09 0D
        reply: 01 (00AD12) 02 (00026800000E0001) 03 7F 0D
        means: {gamma: Native}
      - sets: {gamma: Native}
        write: 01 (0A0E0A) 02 (02680001) 03 79 0D

  - get: 021A
    set: 021A
    settings:
      picture_mode:
        {size: 2, unknown: 00, options: {Standard: 04, sRGB: 01, High bright: 03, Cinema: 05,
          ISF day: 06, ISF night: 07, Custom 1: 08, Custom 2: 09, Ambient 1: 0B, Ambient 2: 0C,
          SpectraView 1: 0D, SpectraView 2: 0E, SpectraView 3: 0F, SpectraView 4: 10,
          SpectraView 5: 11, Retail: 1C, Conferencing: 1D, Transportation: 1E, Native: 1F}}
    examples:
      - read: 01 (0A0C06) 02 (021A) 03 77 0D
        reply: 01 (00AD12) 02 (00021A00001F0004) 03 06 0D
        means: {picture_mode: Standard}
      - sets: {picture_mode: Standard}
        write: 01 (0A0E0A) 02 (021A0004) 03 02 0D

  - get: 0270
    set: 0270
    settings:
      aspect_ratio:
        {size: 2, unknown: 00, options: {Normal: 01, Full: 02, Wide: 03, Zoom: 04, Dynamic: 06,
          "1:1": 07, Auto: 0B}}
    examples:
      - read: 01 (0A0C06) 02 (0270) 03 00 0D
        reply: 01 (00AD12) 02 (00027000000B0001) 03 71 0D
        means: {aspect_ratio: Normal}
      - sets: {aspect_ratio: Normal}
        write: 01 (0A0E0A) 02 (02700001) 03 70 0D

  - get: 028D
    set: 028D
    settings:
      dynamic_contrast: {size: 2, unknown: 00, options: {Off: 01, Low: 02, Middle: 03, High: 04}}
    examples:
      - read: 01 (0A0C06) 02 (028D) 03 7B 0D
        reply: 01 (00AD12) 02 (00028D0000040001) 03 7C 0D
        means: {dynamic_contrast: Off}
      - sets: {dynamic_contrast: Off}
        write: 01 (0A0E0A) 02 (028D0001) 03 0B 0D

  - get: 10C8
    set: 10C8
    settings:
      auto_brightness:
        {size: 2, unknown: 00, rare: true, options: {Off: 01, Mode 1: 02, Mode 2: 03}}
    examples:
      - read: 01 (0A0C06) 02 (10C8) 03 7F 0D
        reply: 01 (00AD12) 02 (0010C80000030001) 03 7F 0D
        means: {auto_brightness: Off}
      - sets: {auto_brightness: Off}
        write: 01 (0A0E0A) 02 (10C80001) 03 0F 0D

  - get: 11D8
    set: 11D8
    settings:
      sound_mode:
        {size: 2, unknown: 00, options: {Retail: 01, Conferencing: 02, High bright: 03,
          Transportation: 04, Custom: 05, Native: 07}, rare: true}
    examples:
      - read: 01 (0A0C06) 02 (11D8) 03 79 0D
        reply: 01 (00AD12) 02 (0011D80000070001) 03 7D 0D
        means: {sound_mode: Retail}
      - sets: {sound_mode: Retail}
        write: 01 (0A0E0A) 02 (11D80001) 03 09 0D

  - get: 10D4
    set: 10D4
    settings:
      remote_lock: {size: 2, unknown: 00, options: {Unlocked: 01, Locked: 02, Custom: 03}}
    examples:
      - read: 01 (0A0C06) 02 (10D4) 03 74 0D
        reply: 01 (00AD12) 02 (0010D40000030001) 03 74 0D
        means: {remote_lock: Unlocked}
      - sets: {remote_lock: Unlocked}
        write: 01 (0A0E0A) 02 (10D40001) 03 04 0D

  - get: 00FB
    set: 00FB
    settings:
      keypad_lock: {size: 2, options: {Unlocked: 00, Locked: 01}}
    examples:
      - read: 01 (0A0C06) 02 (00FB) 03 01 0D
        reply: 01 (00AD12) 02 (0000FB0000010000) 03 02 0D
        means: {keypad_lock: Unlocked}
      - sets: {keypad_lock: Unlocked}
        write: 01 (0A0E0A) 02 (00FB0000) 03 70 0D

  - get: 0240
    set: 0240
    settings:
      auto_signal_detection:
        {size: 2, options: {First: 00, Last: 01, Off: 02, Video: 03, Custom: 04}}
    examples:
      - read: 01 (0A0C06) 02 (0240) 03 03 0D
        reply: 01 (00AD12) 02 (0002400000040000) 03 05 0D
        means: {auto_signal_detection: First}
      - sets: {auto_signal_detection: First}
        write: 01 (0A0E0A) 02 (02400000) 03 72 0D

  - get: 0068
    set: 0068
    settings:
      language:
        {size: 2, unknown: 00, options: {English: 01, German: 02, French: 03, Spanish: 04,
          Japanese: 05, Italian: 06, Swedish: 07, Russian: 09, Chinese: 0E}}
    examples:
      - read: 01 (0A0C06) 02 (0068) 03 0B 0D
        reply: 01 (00AD12) 02 (00006800000E0001) 03 7D 0D
        means: {language: English}
      - sets: {language: English}
        write: 01 (0A0E0A) 02 (00680001) 03 7B 0D

  - get: 0272
    set: 0272
    settings:
      pip_mode: {size: 2, unknown: 00, options: {Off: 01, PIP: 02, PBP: 05}}
    examples:
      - read: 01 (0A0C06) 02 (0272) 03 02 0D
        reply: 01 (00AD12) 02 (0002720000050001) 03 04 0D
        means: {pip_mode: Off}
      - sets: {pip_mode: Off}
        write: 01 (0A0E0A) 02 (02720001) 03 72 0D

  - get: 103F
    set: 103F
    settings:
      fan_level: {size: 2, unknown: 00, options: {High: 01, Low: 02}}
    examples:
      - read: 01 (0A0C06) 02 (103F) 03 71 0D
        reply: 01 (00AD12) 02 (00103F0000020001) 03 70 0D
        means: {fan_level: High}
      - sets: {fan_level: High}
        write: 01 (0A0E0A) 02 (103F0001) 03 01 0D

  - get: 027D
    set: 027D
    settings:
      fan_mode: {size: 2, category: config, rare: true, unknown: 00, options: {Auto: 01, On: 02}}
    examples:
      - read: 01 (0A0C06) 02 (027D) 03 74 0D
        reply: 01 (00AD12) 02 (00027D0000020001) 03 75 0D
        means: {fan_mode: Auto}
      - sets: {fan_mode: Auto}
        write: 01 (0A0E0A) 02 (027D0001) 03 04 0D

  - get: 02D3
    set: 02D3
    settings:
      video_wall: {size: 2, type: switch, unknown: 00, options: {ON: 02, OFF: [01, 03]}}
    examples:
      - read: 01 (0A0C06) 02 (02D3) 03 70 0D
        reply: 01 (00AD12) 02 (0002D30000030001) 03 70 0D
        means: {video_wall: OFF}
      - sets: {video_wall: OFF}
        write: 01 (0A0E0A) 02 (02D30001) 03 00 0D

  - get: 02D5
    set: 02D5
    settings:
      video_wall_bezel: {size: 2, type: switch, unknown: 00, options: {ON: 02, OFF: 01}}
    examples:
      - read: 01 (0A0C06) 02 (02D5) 03 76 0D
        reply: 01 (00AD12) 02 (0002D50000020001) 03 77 0D
        means: {video_wall_bezel: OFF}
      - sets: {video_wall_bezel: OFF}
        write: 01 (0A0E0A) 02 (02D50001) 03 06 0D

  - get: 02BE
    set: 02BE
    settings:
      power_led: {size: 2, type: switch, unknown: 00, options: {ON: 01, OFF: 02}}
    examples:
      - read: 01 (0A0C06) 02 (02BE) 03 00 0D
        reply: 01 (00AD12) 02 (0002BE0000020002) 03 02 0D
        means: {power_led: OFF}
      - sets: {power_led: OFF}
        write: 01 (0A0E0A) 02 (02BE0002) 03 73 0D

  # The seventh byte is daylight saving on older models, so a write repeats it as it was read.
  - get: A C211
    set: A C212
    shared: true
    settings:
      clock: {type: clock, parts: [year, month, day, weekday, hour, minute]}
      clock_sync: {type: button, syncs: clock}
    examples:
      - read: 01 (0A0A06) 02 (C211) 03 76 0D
        reply: 01 (00AB14) 02 (C3111A0715020D0F01) 03 05 0D
        means: {clock: "2026-07-21 13:15:00"}
      - before: 01 (00AB14) 02 (C3111A0715020D0F01) 03 05 0D
        sets: {clock: "2026-07-21 13:20:00"}
        write: 01 (0A0A14) 02 (C2121A0715020D1401) 03 77 0D
      - before: 01 (00AB14) 02 (C3111A0C15010D0A00) 03 74 0D
        sets: {clock: "2026-12-21 13:15:00"}
        write: 01 (0A0A14) 02 (C2121A0C15010D0F00) 03 72 0D
        reply: 01 (00AB16) 02 (C312001A0C15010D0F00) 03 72 0D

  - set: A C210
    set_data: 00 00 03
    settings:
      key:
        {type: key, at: 1, options: {Menu: 20, Up: 15, Down: 14, Left: 21, Right: 22, OK: 23,
          Exit: 1F, Home: 79, Input: 01, Info: 19, Mute: 1B, Volume up: 17, Volume down: 16}}
    examples:
      - sets: {key: Menu}
        write: 01 (0A0A0C) 02 (C210002003) 03 03 0D
        reply: 01 (00AB0A) 02 (C3100020) 03 00 0D

  - set: 001E
    set_data: 00 01
    pause: 10s
    settings:
      auto_adjust: {type: button}
    examples:
      - sets: {auto_adjust: PRESS}
        write: 01 (0A0E0A) 02 (001E0001) 03 01 0D

  - set: 02CB
    set_data: 00 02
    settings:
      picture_reset: {type: button}
    examples:
      - sets: {picture_reset: PRESS}
        write: 01 (0A0E0A) 02 (02CB0002) 03 75 0D

  - set: 02CB
    set_data: 00 04
    settings:
      sound_reset: {type: button}
    examples:
      - sets: {sound_reset: PRESS}
        write: 01 (0A0E0A) 02 (02CB0004) 03 73 0D

  - set: A 0C
    settings:
      store_settings: {type: button, category: config, rare: true, icon: "mdi:content-save"}
    examples:
      - sets: {store_settings: PRESS}
        write: 01 (0A0A04) 02 (0C) 03 76 0D
        reply: 01 (00AB06) 02 (000C) 03 77 0D
