pkg_check_modules(modbus REQUIRED IMPORTED_TARGET libmodbus)
pkg_check_modules(protobuf_c REQUIRED IMPORTED_TARGET libprotobuf-c)
find_program(PROTOC_C protoc-c REQUIRED)

# This runs while configuring, so that clang-tidy finds the header without a build.
set(generated "${CMAKE_CURRENT_BINARY_DIR}/generated")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS sparkplug.proto)
if("${CMAKE_CURRENT_SOURCE_DIR}/sparkplug.proto" IS_NEWER_THAN "${generated}/sparkplug.pb-c.c")
  file(MAKE_DIRECTORY "${generated}")
  execute_process(COMMAND "${PROTOC_C}" "--c_out=${generated}" sparkplug.proto
                  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" COMMAND_ERROR_IS_FATAL ANY)
endif()
add_library(sparkplug_schema STATIC "${generated}/sparkplug.pb-c.c")
target_include_directories(sparkplug_schema SYSTEM PUBLIC "${generated}")
target_compile_options(sparkplug_schema PRIVATE -w)
target_link_libraries(sparkplug_schema PUBLIC PkgConfig::protobuf_c)

add_module(bms USES client config sparkplug_schema PkgConfig::modbus EXCLUDE main.c)

add_executable(display2mqtt-bms main.c)
target_link_libraries(display2mqtt-bms PRIVATE bms)
install(TARGETS display2mqtt-bms)
