# Planar's QE and UltraRes displays, from clients that were written from Planar's manuals. No frame
# from a real one was found, so all examples are worked out.
id: planar
name: QE and UltraRes
manufacturer: Planar
models: ["QE####*", "URL###*", "URP##*", "URX##*"]
wire: text
baud: 19200
tcp_port: 57
timeout: 3s
boot_time: 45s
probes: [power, model]
text:
  read: "$code?\r"
  write: "$code=$value\r"
  not_now: $code^NAK
  refused: ["$code!ERR $any", "$code:ERR $any"]
  accepted: ["$code:$value", "$code:$any", "$code($any):$any", $code@ACK]
  report: ["$code:$value", "$code($any):$value"]
defaults:
  switch: {ON: [ON, 1], OFF: [OFF, 0]}

commands:
  - get: DISPLAY.POWER
    set: DISPLAY.POWER
    poll: status
    settings:
      power: {type: switch}
    examples:
      - read: (DISPLAY.POWER?) 0D
        reply: (DISPLAY.POWER:ON) 0D
        means: {power: ON}
      - sets: {power: ON}
        write: (DISPLAY.POWER=ON) 0D
        reply: (DISPLAY.POWER:ON) 0D

  - get: SOURCE.SELECT
    set: SOURCE.SELECT
    poll: status
    settings:
      input:
        {options: {HDMI 1: HDMI.1, HDMI 2: HDMI.2, HDMI 3: HDMI.3, HDMI 4: HDMI.4,
         DisplayPort 1: DP, DisplayPort 2: DP.2, VGA: VGA, OPS: OPS}}
    examples:
      - read: (SOURCE.SELECT?) 0D
        reply: (SOURCE.SELECT:HDMI.1) 0D
        means: {input: HDMI 1}
      - sets: {input: HDMI 1}
        write: (SOURCE.SELECT=HDMI.1) 0D
        reply: (SOURCE.SELECT:HDMI.1) 0D

  - get: AUDIO.VOLUME
    set: AUDIO.VOLUME
    poll: status
    settings:
      volume: {range: [0, 100]}
    examples:
      - read: (AUDIO.VOLUME?) 0D
        reply: (AUDIO.VOLUME:30) 0D
        means: {volume: 30}
      - sets: {volume: 30}
        write: (AUDIO.VOLUME=30) 0D
        reply: (AUDIO.VOLUME:30) 0D

  - get: AUDIO.MUTE
    set: AUDIO.MUTE
    poll: status
    settings:
      mute: {type: switch}
    examples:
      - read: (AUDIO.MUTE?) 0D
        reply: (AUDIO.MUTE:OFF) 0D
        means: {mute: OFF}
      - sets: {mute: OFF}
        write: (AUDIO.MUTE=OFF) 0D
        reply: (AUDIO.MUTE:OFF) 0D

  - get: BRIGHTNESS
    set: BRIGHTNESS
    settings:
      brightness: {range: [0, 100]}
    examples:
      - read: (BRIGHTNESS?) 0D
        reply: (BRIGHTNESS:50) 0D
        means: {brightness: 50}
      - sets: {brightness: 50}
        write: (BRIGHTNESS=50) 0D
        reply: (BRIGHTNESS:50) 0D

  - get: CONTRAST
    set: CONTRAST
    settings:
      contrast: {range: [0, 100]}
    examples:
      - read: (CONTRAST?) 0D
        reply: (CONTRAST:50) 0D
        means: {contrast: 50}
      - sets: {contrast: 50}
        write: (CONTRAST=50) 0D
        reply: (CONTRAST:50) 0D

  - get: ASPECT
    set: ASPECT
    settings:
      aspect_ratio:
        {options: {Auto: AUTO, "16:9": 16X9, "4:3": 4X3, Full: FILL, Native: NATIVE,
         Letterbox: LETTERBOX}}
    examples:
      - read: (ASPECT?) 0D
        reply: (ASPECT:AUTO) 0D
        means: {aspect_ratio: Auto}
      - sets: {aspect_ratio: Auto}
        write: (ASPECT=AUTO) 0D
        reply: (ASPECT:AUTO) 0D

  - get: MODEL.ID
    poll: identity
    report: ['$code:"$value"', "$code:$value"]
    settings:
      model: {type: text}
    examples:
      - read: (MODEL.ID?) 0D
        reply: (MODEL.ID:"URX85") 0D
        means: {model: URX85}
