# Sony projectors with ADCP, from published logs of a VPL-VW295ES and other clients. The report of
# standby, the model and the write of the picture mode are from those logs.
id: sony-adcp
name: ADCP projectors
manufacturer: Sony
models: [VPL-*]
wire: text
baud: 38400
parity: even
tcp_port: 53595
login: adcp
timeout: 3s
boot_time: 150s
identifies_in_standby: true
probes: [power, model]
text:
  read: "$code ?\r\n"
  write: ["$code \"$value\"\r\n", "$code $value\r\n"]
  not_now: err_inactive
  refused: [err_val, err_$any]
  accepted: ok
  report: ['"$value"', $value]
defaults:
  switch: {ON: "on", OFF: "off"}

commands:
  # In low-power standby, the first command may get err_cmd.
  - get: power_status
    set: power
    poll: status
    not_now: [err_inactive, err_cmd]
    settings:
      power: {type: switch, read_options: {ON: ["on", startup], OFF: [standby, cooling1, cooling2]}}
      power_state:
        {read_only: true, options: {On: "on", Standby: standby, Cooling: [cooling1, cooling2],
         Warming: startup}}
    examples:
      - read: (power_status ?) 0D 0A
        reply: ("standby") 0D 0A
        means: {power: OFF, power_state: Standby}
      - reply: ("startup") 0D 0A
        means: {power: ON, power_state: Warming}
      - sets: {power: ON}
        write: (power "on") 0D 0A
        reply: (ok) 0D 0A

  - get: input
    set: input
    poll: status
    settings:
      input: {options: {HDMI 1: hdmi1, HDMI 2: hdmi2}}
    examples:
      - read: (input ?) 0D 0A
        reply: ("hdmi1") 0D 0A
        means: {input: HDMI 1}
      - sets: {input: HDMI 1}
        write: (input "hdmi1") 0D 0A
        reply: (ok) 0D 0A

  - get: blank
    set: blank
    poll: status
    settings:
      picture_mute: {type: switch}
    examples:
      - read: (blank ?) 0D 0A
        reply: ("off") 0D 0A
        means: {picture_mute: OFF}
      - sets: {picture_mute: OFF}
        write: (blank "off") 0D 0A
        reply: (ok) 0D 0A

  - get: picture_mode
    set: picture_mode
    settings:
      picture_mode:
        {options: {Cinema film 1: cinema_film1, Cinema film 2: cinema_film2, Reference: reference,
         TV: tv, Photo: photo, Game: game, Bright cinema: brt_cinema, Bright TV: brt_tv,
         User: user}}
    examples:
      - read: (picture_mode ?) 0D 0A
        reply: ("reference") 0D 0A
        means: {picture_mode: Reference}
      - sets: {picture_mode: Reference}
        write: (picture_mode "reference") 0D 0A
        reply: (ok) 0D 0A

  # A number has no quotes.
  - get: contrast
    set: contrast
    write: "$code $value\r\n"
    report: $value
    settings:
      contrast: {range: [0, 100]}
    examples:
      - read: (contrast ?) 0D 0A
        reply: (88) 0D 0A
        means: {contrast: 88}
      - sets: {contrast: 88}
        write: (contrast 88) 0D 0A
        reply: (ok) 0D 0A

  - get: light_output_val
    set: light_output_val
    write: "$code $value\r\n"
    report: $value
    settings:
      light_output: {range: [0, 1000]}
    examples:
      - read: (light_output_val ?) 0D 0A
        reply: (800) 0D 0A
        means: {light_output: 800}
      - sets: {light_output: 800}
        write: (light_output_val 800) 0D 0A
        reply: (ok) 0D 0A

  - get: aspect
    set: aspect
    settings:
      aspect_ratio: {options: {Normal: normal, "2.35:1 zoom": 2.35_1_zoom, Stretch: stretch}}
    examples:
      - read: (aspect ?) 0D 0A
        reply: ("normal") 0D 0A
        means: {aspect_ratio: Normal}
      - sets: {aspect_ratio: Normal}
        write: (aspect "normal") 0D 0A
        reply: (ok) 0D 0A

  - get: color_temp
    set: color_temp
    settings:
      color_temperature:
        {options: {D93: d93, D75: d75, D65: d65, D55: d55, Custom 1: custom1, Custom 2: custom2,
         Custom 3: custom3, Custom 4: custom4, Custom 5: custom5}}
    examples:
      - read: (color_temp ?) 0D 0A
        reply: ("d65") 0D 0A
        means: {color_temperature: D65}
      - sets: {color_temperature: D65}
        write: (color_temp "d65") 0D 0A
        reply: (ok) 0D 0A

  - get: timer --operation
    poll: sensors
    report: '{"operation":$value}'
    settings:
      operating_hours: {range: [0, 999999]}
    examples:
      - read: (timer --operation ?) 0D 0A
        reply: ({"operation":6222}) 0D 0A
        means: {operating_hours: 6222}

  - get: timer --light_src
    poll: sensors
    report: '{"light_src":$value}'
    settings:
      lamp_hours: {range: [0, 999999]}
    examples:
      - read: (timer --light_src ?) 0D 0A
        reply: ({"light_src":63}) 0D 0A
        means: {lamp_hours: 63}

  - get: error
    poll: sensors
    report: '["$value"]'
    settings:
      fault: {type: listed, OFF: no_err}
    examples:
      - read: (error ?) 0D 0A
        reply: (["no_err"]) 0D 0A
        means: {fault: OFF}
      - reply: (["err_fan","err_temp"]) 0D 0A
        means: {fault: ON}

  - get: signal
    poll: status
    settings:
      input_resolution: {type: text, void_when_off: true}
      signal: {type: listed, OFF: Invalid}
    examples:
      - read: (signal ?) 0D 0A
        reply: ("3840x2160/60p") 0D 0A
        means: {input_resolution: 3840x2160/60p, signal: ON}
      - reply: ("Invalid") 0D 0A
        means: {signal: OFF}

  - get: modelname
    poll: identity
    settings:
      model: {type: text}
    examples:
      - read: (modelname ?) 0D 0A
        reply: ("VPL-VW295ES") 0D 0A
        means: {model: VPL-VW295ES}

  - get: serialnum
    poll: identity
    settings:
      serial_number: {type: text}
    examples:
      - read: (serialnum ?) 0D 0A
        reply: ("5000123") 0D 0A
        means: {serial_number: 5000123}

  - get: version --main
    poll: identity
    report: '{"main":"$value"}'
    settings:
      firmware: {type: text}
    examples:
      - read: (version --main ?) 0D 0A
        reply: ({"main":"1.000"}) 0D 0A
        means: {firmware: 1.000}

  - set: key
    settings:
      key:
        {type: key, options: {Menu: menu, Up: up, Down: down, Left: left, Right: right, OK: enter}}
    examples:
      - sets: {key: Menu}
        write: (key "menu") 0D 0A
        reply: (ok) 0D 0A
