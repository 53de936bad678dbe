add_module(mqtt_options)
