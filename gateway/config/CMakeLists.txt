add_module(config USES base codecs mqtt_url topics)
