add_module(rules USES engine PkgConfig::cjson)
