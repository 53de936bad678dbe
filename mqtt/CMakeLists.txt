add_subdirectory(options)
add_subdirectory(topics)
add_subdirectory(url)

# Paho ships no pkg-config file. "3cs" is its synchronous client with TLS.
find_path(PAHO_INCLUDE_DIR MQTTClient.h REQUIRED)
find_library(PAHO_LIBRARY paho-mqtt3cs REQUIRED)

add_module(mqtt USES base mqtt_options mqtt_url PkgConfig::uv)
target_include_directories(mqtt SYSTEM PRIVATE "${PAHO_INCLUDE_DIR}")
target_link_libraries(mqtt PRIVATE "${PAHO_LIBRARY}" PkgConfig::ssl PkgConfig::crypto
                                   Threads::Threads)
