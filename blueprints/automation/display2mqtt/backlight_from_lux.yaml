blueprint:
  name: Set a screen's backlight from a light sensor
  description: >-
    Makes the backlight of a display or group follow any illuminance sensor. A display may store
    each new value in memory that wears out, so this writes only while the screen is on, ignores
    small changes, and rests after each write.
  domain: automation
  homeassistant:
    min_version: 2025.10.0
  input:
    sensor:
      name: Light sensor
      selector:
        entity:
          filter: {domain: sensor, device_class: illuminance}
    backlight:
      name: Backlight
      description: The screen's Backlight, or its Brightness if it has none.
      selector:
        entity:
          filter: {domain: number, integration: mqtt}
    screen:
      name: Screen
      description: Its media player, or its Power switch.
      selector:
        entity:
          filter:
            - {domain: media_player}
            - {domain: switch, integration: mqtt}
    dark_level:
      name: Backlight in the dark
      default: 20
      selector:
        number: {min: 0, max: 100, unit_of_measurement: "%"}
    bright_level:
      name: Backlight in bright light
      default: 100
      selector:
        number: {min: 0, max: 100, unit_of_measurement: "%"}
    bright_lux:
      name: Bright light begins at
      default: 800
      selector:
        number: {min: 1, max: 100000, unit_of_measurement: lx, mode: box}
    least_change:
      name: Smallest change
      description: A smaller change is made only to reach one of the two levels above.
      default: 10
      selector:
        number: {min: 1, max: 50, unit_of_measurement: "%"}
    rest:
      name: Rest after a change
      default: {minutes: 1}
      selector:
        duration:

# One run may wait behind a rest, and then uses the light of that moment.
mode: queued
max: 2
max_exceeded: silent

variables:
  sensor: !input sensor
  backlight: !input backlight
  dark_level: !input dark_level
  bright_level: !input bright_level
  bright_lux: !input bright_lux
  least_change: !input least_change

triggers:
  - {trigger: state, entity_id: !input sensor, not_to: [unknown, unavailable]}
  - {trigger: state, entity_id: !input screen, to: "on"}
  - {trigger: state, entity_id: !input backlight, from: unavailable}

actions:
  - {condition: state, entity_id: !input screen, state: "on"}
  - condition: template
    value_template: "{{ states(sensor) | is_number and states(backlight) != 'unavailable' }}"
  - variables:
      low: "{{ state_attr(backlight, 'min') }}"
      span: "{{ state_attr(backlight, 'max') - low }}"
      share: "{{ [0, states(sensor) | float / bright_lux, 1] | median }}"
      percent: "{{ dark_level + share * (bright_level - dark_level) }}"
      wanted: "{{ (low + span * percent / 100) | round | int }}"
      change: "{{ (wanted - states(backlight) | float(low - span)) | abs }}"
  - condition: template
    value_template: "{{ change > 0 and (change * 100 >= span * least_change or share in [0, 1]) }}"
  - action: number.set_value
    target: {entity_id: !input backlight}
    data: {value: "{{ wanted }}"}
  - delay: !input rest
