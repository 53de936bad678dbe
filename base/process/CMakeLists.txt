add_module(process USES base PkgConfig::uv)
