# Philips' older displays that the SICP specification V2.10 notes as "Phoenix 2.0". The examples are
# worked out from its tables.
id: philips-phoenix
extends: philips-sicp
variant_of: philips-sicp
name: Phoenix 2.0
models: ["BDL##70EL*", "BDL##90VL*", "BDL##30QL*", "BDL##35QL*"]

change:
  volume:
    range: [0, 60]
    examples:
      - reply: 07 01 01 45 3C 0A 74
        means: {volume: 60}
  audio_out_volume: {range: [0, 60]}
  treble: {range: [-8, 8]}
  bass:
    range: [-8, 8]
    examples:
      - reply: 07 01 01 43 FD 02 BB
        means: {treble: -3, bass: 2}
      - before: 07 01 01 43 FD 02 BB
        sets: {bass: -8}
        write: 07 01 00 42 FD F8 41
  sharpness: {range: [0, 10]}
  hue:
    range: [-50, 50]
    examples:
      - reply: 0C 01 01 33 37 37 37 05 F6 37 03 CF
        means: {sharpness: 5, hue: -10}
      - before: 0C 01 01 33 37 37 37 05 F6 37 03 CF
        sets: {sharpness: 10, hue: -50}
        write: 0C 01 00 32 37 37 37 0A CE 37 03 F8
  color_temperature_kelvin: {options: {2600K .. 10000K: 1A .. 64}}
