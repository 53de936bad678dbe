add_module(port USES base config PkgConfig::uv)
target_link_libraries(port PRIVATE PkgConfig::serialport PkgConfig::telnet Threads::Threads)
