add_module(cli USES bridge client scan setup)
target_link_libraries(cli PRIVATE PkgConfig::systemd)
