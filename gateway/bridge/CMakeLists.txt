add_module(bridge USES discovery mqtt runtime topics PkgConfig::cjson)
