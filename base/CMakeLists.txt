add_module(base)
target_link_libraries(base PRIVATE PkgConfig::yaml)
add_subdirectory(process)
