add_module(config USES base codecs mqtt_options mqtt_url topics)
