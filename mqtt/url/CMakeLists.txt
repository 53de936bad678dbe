add_module(mqtt_url USES base)
