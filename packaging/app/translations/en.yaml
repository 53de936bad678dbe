configuration:
  mqtt_url:
    name: Another broker
    description: Such as mqtt://192.168.1.5. Leave it empty to use Home Assistant's own.
  mqtt_username:
    name: User name
    description: The login at that other broker.
  mqtt_password:
    name: Password
    description: The password of that login.
  log_level:
    name: Log level
    description: How much the log says. The default is info.
