add_module(base USES PkgConfig::cjson)
target_link_libraries(base PRIVATE PkgConfig::yaml)
add_subdirectory(process)
