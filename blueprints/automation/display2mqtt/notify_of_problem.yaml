blueprint:
  name: Notify of a screen's problem
  description: >-
    Shows a notification that names the screen and what is wrong with it, and takes it back when
    all is well again. A night in standby is no problem.
  domain: automation
  homeassistant:
    min_version: 2025.10.0
  input:
    problems:
      name: Screens
      description: The Problem sensor of each display or group.
      selector:
        entity:
          multiple: true
          filter: {domain: sensor, integration: mqtt, device_class: enum}
    patience:
      name: Wait for
      description: A problem that ends sooner is not reported.
      default: {minutes: 1}
      selector:
        duration:
    also:
      name: Also do this
      description: >-
        For example, send a notification to a phone. These actions can use `{{ title }}` and
        `{{ message }}`.
      default: []
      selector:
        action:

# A power cut takes all the screens at once.
mode: parallel
max: 1000

triggers:
  - trigger: state
    entity_id: !input problems
    not_to: [ok, unknown, unavailable]
    for: !input patience
    id: problem
  - {trigger: state, entity_id: !input problems, to: ok}

actions:
  - variables:
      sensor: "{{ trigger.entity_id }}"
  - if:
      - {condition: trigger, id: problem}
    then:
      - variables:
          title: "{{ device_name(sensor) }}: {{ states(sensor) | replace('_', ' ') }}"
          message: "{{ state_attr(sensor, 'detail') or title }}"
      - action: persistent_notification.create
        data: {notification_id: "{{ sensor }}", title: "{{ title }}", message: "{{ message }}"}
      - sequence: !input also
    else:
      - action: persistent_notification.dismiss
        data: {notification_id: "{{ sensor }}"}
