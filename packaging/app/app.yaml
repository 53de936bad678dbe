name: display2mqtt
version: "@VERSION@"
slug: display2mqtt
description: Displays on RS-232, LAN or HDMI, as devices in Home Assistant
arch: [aarch64, amd64]
stage: experimental
startup: application
uart: true
# HDMI on a Raspberry Pi: CEC, and the DDC/CI buses of a Pi 3, 5 and 4. Absent ones are skipped.
devices:
  [/dev/cec0, /dev/cec1, /dev/i2c-2, /dev/i2c-11, /dev/i2c-12, /dev/i2c-13, /dev/i2c-14,
   /dev/i2c-20, /dev/i2c-21]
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
