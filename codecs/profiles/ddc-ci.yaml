# Monitors with DDC/CI, on the codes of VESA's MCCS. The backlight's replies were captured from a
# ViewSonic VX2780-2K and a BenQ XL2730Z. The other examples are worked out.
id: ddc-ci
name: DDC/CI monitor
manufacturer: VESA
wire: ddc
boot_time: 10s
probes: [power, model]

commands:
  - get: D6
    set: D6
    poll: status
    settings:
      power: {type: switch, at: 1, options: {ON: 01, OFF: [02, 03, 04, 05]}}
    examples:
      - {read: 51 82 01 D6 6A, reply: 6E 88 02 00 D6 00 00 05 00 01 66, means: {power: ON}}
      - {sets: {power: OFF}, write: 51 84 03 D6 00 02 6C}

  - get: 60
    set: 60
    poll: status
    settings:
      input:
        {at: 1, options: {HDMI 1: 11, HDMI 2: 12, DisplayPort 1: 0F, DisplayPort 2: 10, DVI: 03,
         VGA: 01}}
    examples:
      - {read: 51 82 01 60 DC, reply: 6E 88 02 00 60 00 00 12 00 11 D7, means: {input: HDMI 1}}
      - {sets: {input: DisplayPort 1}, write: 51 84 03 60 00 0F D7}

  - get: 10
    set: 10
    shared: true
    settings:
      backlight: {size: 2, range: [0, 100], relative: true}
    examples:
      - {read: 51 82 01 10 AC, reply: 6E 88 02 00 10 00 00 64 00 4B 8B, means: {backlight: 75}}
      - before: 6E 88 02 00 10 00 00 64 00 4B 8B
        sets: {backlight: 77}
        write: 51 84 03 10 00 4D E5
      - {reply: 6E 88 02 00 10 00 00 64 00 3E FE, means: {backlight: 62}}

  - get: 12
    set: 12
    shared: true
    settings:
      contrast: {size: 2, range: [0, 100], relative: true}
    examples:
      - {read: 51 82 01 12 AE, reply: 6E 88 02 00 12 00 00 64 00 46 84, means: {contrast: 70}}
      - before: 6E 88 02 00 12 00 00 64 00 46 84
        sets: {contrast: 50}
        write: 51 84 03 12 00 32 98

  - get: 62
    set: 62
    shared: true
    settings:
      volume: {size: 2, range: [0, 100], relative: true}
    examples:
      - {read: 51 82 01 62 DE, reply: 6E 88 02 00 62 00 00 64 00 1E AC, means: {volume: 30}}
      - before: 6E 88 02 00 62 00 00 64 00 1E AC
        sets: {volume: 20}
        write: 51 84 03 62 00 14 CE

  - get: 8D
    set: 8D
    settings:
      mute: {type: switch, at: 1, options: {ON: 01, OFF: 02}}
    examples:
      - {read: 51 82 01 8D 31, reply: 6E 88 02 00 8D 00 00 02 00 02 39, means: {mute: OFF}}
      - {sets: {mute: ON}, write: 51 84 03 8D 00 01 34}

  - get: 14
    set: 14
    settings:
      color_preset:
        {at: 1, options: {sRGB: 01, Native: 02, 5000 K: 04, 6500 K: 05, 7500 K: 06, 9300 K: 08,
         User: 0B}, invalidates: ["*_gain"]}
    examples:
      - {read: 51 82 01 14 A8, reply: 6E 88 02 00 14 00 00 0B 00 05 AE, means: {color_preset: 6500 K}}
      - {sets: {color_preset: User}, write: 51 84 03 14 00 0B A7}

  - get: 16
    set: 16
    shared: true
    settings:
      red_gain: {size: 2, range: [0, 100], relative: true}
    examples:
      - {read: 51 82 01 16 AA, reply: 6E 88 02 00 16 00 00 FF 00 FF A2, means: {red_gain: 100}}
      - before: 6E 88 02 00 16 00 00 FF 00 FF A2
        sets: {red_gain: 50}
        write: 51 84 03 16 00 80 2E

  - get: 18
    set: 18
    shared: true
    settings:
      green_gain: {size: 2, range: [0, 100], relative: true}
    examples:
      - {read: 51 82 01 18 A4, reply: 6E 88 02 00 18 00 00 FF 00 FF AC, means: {green_gain: 100}}
      - before: 6E 88 02 00 18 00 00 FF 00 FF AC
        sets: {green_gain: 50}
        write: 51 84 03 18 00 80 20

  - get: 1A
    set: 1A
    shared: true
    settings:
      blue_gain: {size: 2, range: [0, 100], relative: true}
    examples:
      - {read: 51 82 01 1A A6, reply: 6E 88 02 00 1A 00 00 FF 00 FF AE, means: {blue_gain: 100}}
      - before: 6E 88 02 00 1A 00 00 FF 00 FF AE
        sets: {blue_gain: 50}
        write: 51 84 03 1A 00 80 22

  - get: C0
    poll: sensors
    settings:
      operating_hours: {type: number, size: 2}
    examples:
      - read: 51 82 01 C0 7C
        reply: 6E 88 02 00 C0 00 FF FF 04 D2 A2
        means: {operating_hours: 1234}

  - set: D6
    set_data: 00 02
    settings:
      standby: {type: button}
    examples:
      - {sets: {standby: PRESS}, write: 51 84 03 D6 00 02 6C}

  - set: D6
    set_data: 00 04
    settings:
      deep_sleep: {type: button, power_effect: "off"}
    examples:
      - {sets: {deep_sleep: PRESS}, write: 51 84 03 D6 00 04 6A}

  - set: D6
    set_data: 00 05
    settings:
      shutdown: {type: button, power_effect: "off"}
    examples:
      - {sets: {shutdown: PRESS}, write: 51 84 03 D6 00 05 6B}

  - get: A008
    poll: identity
    settings:
      manufacturer: {type: text}
    examples:
      - {read: A0 08, reply: A1 08 03 (VSC), means: {manufacturer: VSC}}

  - get: A0FC
    poll: identity
    settings:
      model: {type: text}
    examples:
      - {read: A0 FC, reply: A1 FC 09 (VX2780-2K), means: {model: VX2780-2K}}

  - get: A0FF
    poll: identity
    settings:
      serial_number: {type: text}
    examples:
      - {read: A0 FF, reply: A1 FF 09 (W8A000001), means: {serial_number: W8A000001}}
