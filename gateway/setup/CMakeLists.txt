add_module(setup USES config process)

# By this digest setup knows a main file that nobody has edited.
set(sample "${PROJECT_SOURCE_DIR}/packaging/config.yaml")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${sample}")
file(SHA256 "${sample}" digest)
target_compile_definitions(setup PRIVATE SAMPLE_SHA256="${digest}")
target_link_libraries(setup PRIVATE PkgConfig::crypto)

# libcsv ships no pkg-config file.
find_library(CSV_LIBRARY csv REQUIRED)
target_link_libraries(setup PRIVATE "${CSV_LIBRARY}")
