# Sony Bravia over TCP, from Sony's "Simple IP Control Protocol for BRAVIA". The data is two numbers
# of two bytes each, and most commands use only the second. The examples are worked out.
id: sony-bravia-ip
name: Bravia over IP
manufacturer: Sony
wire: sony-ip
tcp_port: 20060
boot_time: 45s

commands:
  - get: POWR
    set: POWR
    poll: status
    settings:
      power: {type: switch, at: 2, size: 2}
    examples:
      - read: "(*SEPOWR################) 0A"
        reply: (*SAPOWR0000000000000001) 0A
        means: {power: ON}
      - sets: {power: OFF}
        write: (*SCPOWR0000000000000000) 0A

  - get: INPT
    set: INPT
    poll: status
    settings:
      input:
        {size: 4, options: {HDMI 1 .. HDMI 4: 00010001 .. 00010004, Video: 00030001,
         Component: 00040001, Screen mirroring: 00050001, TV: 00000000, SCART: 00020001,
         VGA: 00060001}}
    examples:
      - read: "(*SEINPT################) 0A"
        reply: (*SAINPT0000000100000001) 0A
        means: {input: HDMI 1}
      - sets: {input: HDMI 2}
        write: (*SCINPT0000000100000002) 0A

  - get: VOLU
    set: VOLU
    poll: status
    settings:
      volume: {at: 2, size: 2, range: [0, 100], zero_when_muted: true}
    examples:
      - read: "(*SEVOLU################) 0A"
        reply: (*SAVOLU0000000000000020) 0A
        means: {volume: 20}
      - sets: {volume: 29}
        write: (*SCVOLU0000000000000029) 0A

  - get: AMUT
    set: AMUT
    poll: status
    settings:
      mute: {type: switch, at: 2, size: 2}
    examples:
      - read: "(*SEAMUT################) 0A"
        reply: (*SAAMUT0000000000000000) 0A
        means: {mute: OFF}
      - sets: {mute: ON}
        write: (*SCAMUT0000000000000001) 0A

  - get: PMUT
    set: PMUT
    settings:
      picture_mute: {type: switch, at: 2, size: 2}
    examples:
      - read: "(*SEPMUT################) 0A"
        reply: (*SAPMUT0000000000000000) 0A
        means: {picture_mute: OFF}
      - sets: {picture_mute: ON}
        write: (*SCPMUT0000000000000001) 0A

  - set: IRCC
    settings:
      key:
        {type: key, at: 2, size: 2, options: {Power: 0062, Input: 0065, Home: 0006, Options: 0007,
         Back: 0008, Up: 0009, Down: 000A, Right: 000B, Left: 000C, OK: 000D, Info: 0005, Red: 000E,
         Green: 000F, Yellow: 0010, Blue: 0011, Volume up: 001E, Volume down: 001F, Mute: 0020,
         Channel up: 0021, Channel down: 0022, Subtitle: 0023, Picture off: 0032, Wide: 003D,
         Forward: 004D, Play: 004E, Rewind: 004F, Previous: 0050, Stop: 0051, Next: 0052,
         Pause: 0054, 0: 001B, 1 .. 9: 0012 .. 001A}}
    examples:
      - sets: {key: Home}
        write: (*SCIRCC0000000000000006) 0A

  - get: MADR
    poll: identity
    coding: ascii
    get_data: (eth0)
    settings:
      mac_address: {type: mac_address, size: 2}
    examples:
      - read: "(*SEMADReth0############) 0A"
        reply: "(*SAMADR020000AABBCC####) 0A"
        means: {mac_address: "02:00:00:aa:bb:cc"}

  - get: BADR
    poll: identity
    coding: ascii
    get_data: (eth0)
    settings:
      broadcast_address: {type: text}
    examples:
      - read: "(*SEBADReth0############) 0A"
        reply: "(*SABADR192.0.2.255#####) 0A"
        means: {broadcast_address: 192.0.2.255}
