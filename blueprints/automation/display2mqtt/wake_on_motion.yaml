blueprint:
  name: Wake a screen on motion
  description: >-
    Switches a display or group on when there is motion, and off when there has been none for a
    while. A screen that is already on is left as it is.
  domain: automation
  homeassistant:
    min_version: 2025.10.0
  input:
    motion:
      name: Motion sensor
      selector:
        entity:
          filter:
            domain: binary_sensor
            device_class: [motion, occupancy, presence]
    screen:
      name: Screen
      description: Its media player, or its Power switch.
      selector:
        entity:
          filter:
            - {domain: media_player}
            - {domain: switch, integration: mqtt}
    after_waking:
      name: After waking
      description: >-
        For example, choose an input and set the volume. These need no delay, since the gateway
        holds commands until the display has started.
      default: []
      selector:
        action:
    stay_on:
      name: Stay on for
      description: How long the screen stays on after the last motion.
      default: {minutes: 15}
      selector:
        duration:

mode: queued
variables:
  screen: !input screen

triggers:
  - {trigger: state, entity_id: !input motion, to: "on", id: motion}
  - {trigger: state, entity_id: !input motion, to: "off", for: !input stay_on}

actions:
  - if:
      - {condition: trigger, id: motion}
    then:
      # A media player is buffering while its display starts.
      - condition: template
        value_template: "{{ states(screen) not in ['on', 'buffering'] }}"
      - action: "{{ screen.split('.')[0] }}.turn_on"
        target: {entity_id: !input screen}
      - sequence: !input after_waking
    else:
      - action: "{{ screen.split('.')[0] }}.turn_off"
        target: {entity_id: !input screen}
