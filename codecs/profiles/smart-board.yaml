# SMART Board RX and MX from V2 on, from clients that were written from SMART's guides. No frame
# from a real one was found, so all examples are worked out.
id: smart-board
name: Board RX and MX
manufacturer: SMART
models: [SBID-RX*, "SBID-MX###-V#*"]
wire: text
baud: 19200
timeout: 3s
gap: 250ms
boot_time: 60s
probes: [power, model]
text:
  read: "get $code\r"
  write: "set $code=$value\r"
  prompt: ">"
  notice: "#$any"
  refused: invalid cmd$any
  report: $code=$value
defaults:
  switch: {ON: "on", OFF: "off"}

commands:
  # "off" is never written, since only the button on the display ends it.
  - get: powerstate
    set: powerstate
    poll: status
    settings:
      power:
        {type: switch, options: {ON: ["on", updateon], OFF: [standby, ready, powersave, updateready,
         "off"]}}
    examples:
      - read: (get powerstate) 0D
        reply: 0D 0A (powerstate=on) 0D 0A (>)
        means: {power: ON}
      - reply: 0D 0A (powerstate=ready) 0D 0A (>)
        means: {power: OFF}
      - sets: {power: OFF}
        write: (set powerstate=standby) 0D
        reply: 0D 0A (powerstate=standby) 0D 0A (>)

  - get: input
    set: input
    poll: status
    settings:
      input:
        {options: {HDMI 1: hdmi1, HDMI 2: hdmi2, HDMI 3: hdmi3, HDMI 4: hdmi4, VGA: vga1, OPS: ops1,
         USB-C 1: usbc1, USB-C 2: usbc2, Android: android}}
    examples:
      - read: (get input) 0D
        reply: 0D 0A (input=hdmi1) 0D 0A (>)
        means: {input: HDMI 1}
      - sets: {input: HDMI 1}
        write: (set input=hdmi1) 0D
        reply: 0D 0A (input=hdmi1) 0D 0A (>)

  - get: volume
    set: volume
    poll: status
    settings:
      volume: {range: [0, 100]}
    examples:
      - read: (get volume) 0D
        reply: 0D 0A (volume=30) 0D 0A (>)
        means: {volume: 30}
      - sets: {volume: 30}
        write: (set volume=30) 0D
        reply: 0D 0A (volume=30) 0D 0A (>)

  - get: mute
    set: mute
    poll: status
    settings:
      mute: {type: switch}
    examples:
      - read: (get mute) 0D
        reply: 0D 0A (mute=off) 0D 0A (>)
        means: {mute: OFF}
      - sets: {mute: OFF}
        write: (set mute=off) 0D
        reply: 0D 0A (mute=off) 0D 0A (>)

  - get: brightness
    set: brightness
    settings:
      brightness: {range: [0, 100]}
    examples:
      - read: (get brightness) 0D
        reply: 0D 0A (brightness=80) 0D 0A (>)
        means: {brightness: 80}
      - sets: {brightness: 80}
        write: (set brightness=80) 0D
        reply: 0D 0A (brightness=80) 0D 0A (>)

  - get: videofreeze
    set: videofreeze
    settings:
      freeze: {type: switch}
    examples:
      - read: (get videofreeze) 0D
        reply: 0D 0A (videofreeze=off) 0D 0A (>)
        means: {freeze: OFF}
      - sets: {freeze: OFF}
        write: (set videofreeze=off) 0D
        reply: 0D 0A (videofreeze=off) 0D 0A (>)

  - get: screenshade
    set: screenshade
    settings:
      picture_mute: {type: switch}
    examples:
      - read: (get screenshade) 0D
        reply: 0D 0A (screenshade=off) 0D 0A (>)
        means: {picture_mute: OFF}
      - sets: {picture_mute: OFF}
        write: (set screenshade=off) 0D
        reply: 0D 0A (screenshade=off) 0D 0A (>)

  - get: modelnum
    poll: identity
    settings:
      model: {type: text}
    examples:
      - read: (get modelnum) 0D
        reply: 0D 0A (modelnum=SBID-MX065-V5) 0D 0A (>)
        means: {model: SBID-MX065-V5}

  - get: serialnum
    poll: identity
    settings:
      serial_number: {type: text}
    examples:
      - read: (get serialnum) 0D
        reply: 0D 0A (serialnum=K012AB34C5678) 0D 0A (>)
        means: {serial_number: K012AB34C5678}

  - get: fwversion
    poll: identity
    settings:
      firmware: {type: text}
    examples:
      - read: (get fwversion) 0D
        reply: 0D 0A (fwversion=1.4.2) 0D 0A (>)
        means: {firmware: 1.4.2}
