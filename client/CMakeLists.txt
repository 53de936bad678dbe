add_module(client USES base codecs mqtt topics)
