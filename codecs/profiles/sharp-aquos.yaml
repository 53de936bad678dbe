# Sharp's Aquos televisions, from excerpts of their manuals and other clients. Power, the volume's
# report, the input's write, the name and the firmware are from a log of a 4T-B80CJ1U, which shows
# neither line ends nor spaces. The other examples are worked out.
id: sharp-aquos
name: Aquos TVs
manufacturer: Sharp
models: ["LC-##*", 4T-B*, 4T-C*, "4T-##*", PN-LE*]
wire: text
tcp_port: 10002
login: quiet-prompts
timeout: 10s
gap: 100ms
boot_time: 45s
probes: [power, device_name, model]
text:
  read: ["$code????\r", "$code?   \r"]  # some clients send the second
  write: "$code$value\r"
  pad: 4
  refused: ERR
  accepted: OK
  report: $value

commands:
  - get: POWR
    set: POWR
    poll: status
    settings:
      power: {type: switch}
    examples:
      - read: (POWR????) 0D
        reply: (1) 0D
        means: {power: ON}
      - sets: {power: OFF}
        write: (POWR0   ) 0D
        reply: (OK) 0D

  # The television refuses power ON unless it was told, while it was on, where to listen.
  - set: RSPW
    settings:
      standby_control: {options: {Off: 0, RS-232: 1, LAN: 2}, before_standby: [RS-232, LAN]}
    examples:
      - sets: {standby_control: RS-232}
        write: (RSPW1   ) 0D
        reply: (OK) 0D

  - get: IAVD
    set: IAVD
    poll: status
    settings:
      input: {options: {HDMI 1 .. HDMI 4: 1 .. 4, Input 5 .. Input 8: 5 .. 8}}
    examples:
      - read: (IAVD????) 0D
        reply: (2) 0D
        means: {input: HDMI 2}
      - sets: {input: HDMI 2}
        write: (IAVD2   ) 0D
        reply: (OK) 0D

  - set: ITVD
    set_data: (0)
    settings:
      tuner: {type: button}
    examples:
      - sets: {tuner: PRESS}
        write: (ITVD0   ) 0D
        reply: (OK) 0D

  - get: VOLM
    set: VOLM
    poll: status
    settings:
      volume: {range: [0, 100]}
    examples:
      - read: (VOLM????) 0D
        reply: (30) 0D
        means: {volume: 30}
      - sets: {volume: 30}
        write: (VOLM30  ) 0D
        reply: (OK) 0D

  # 0 would toggle.
  - get: MUTE
    set: MUTE
    poll: status
    settings:
      mute: {type: switch, options: {ON: 1, OFF: 2}}
    examples:
      - read: (MUTE????) 0D
        reply: (2) 0D
        means: {mute: OFF}
      - sets: {mute: OFF}
        write: (MUTE2   ) 0D
        reply: (OK) 0D

  - get: AVMD
    set: AVMD
    settings:
      picture_mode:
        {options: {Standard: 1, Movie: 2, Game: 3, User: 4, Dynamic fixed: 5, Dynamic: 6, PC: 7}}
    examples:
      - read: (AVMD????) 0D
        reply: (1) 0D
        means: {picture_mode: Standard}
      - sets: {picture_mode: Standard}
        write: (AVMD1   ) 0D
        reply: (OK) 0D

  - get: TVNM
    poll: identity
    read: "$code1   \r"
    settings:
      device_name: {type: text}
    examples:
      - read: (TVNM1   ) 0D
        reply: (4T-B80CJ1U-CT1U) 0D
        means: {device_name: 4T-B80CJ1U-CT1U}

  - get: MNRD
    poll: identity
    read: "$code1   \r"
    settings:
      model: {type: text}
    examples:
      - read: (MNRD1   ) 0D
        reply: (LC-70LE660U) 0D
        means: {model: LC-70LE660U}

  - get: SWVN
    poll: identity
    read: "$code1   \r"
    settings:
      firmware: {type: text}
    examples:
      - read: (SWVN1   ) 0D
        reply: (1.19) 0D
        means: {firmware: 1.19}
