name: display2mqtt
version: "@VERSION@"
slug: display2mqtt
description: Commercial displays on RS-232 or LAN, as devices in Home Assistant
arch: [aarch64, amd64]
stage: experimental
startup: application
uart: true
ingress: true
ingress_port: 8099
panel_icon: mdi:monitor-multiple
panel_title: Displays
services: ["mqtt:want"]
map:
  - {type: app_config, read_only: false}
options: {}
schema:
  mqtt_url: "str?"
  mqtt_username: "str?"
  mqtt_password: "password?"
  log_level: "list(error|warning|info|debug)?"
