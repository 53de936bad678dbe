pkg_check_modules(microhttpd REQUIRED IMPORTED_TARGET libmicrohttpd)
add_module(web USES client config process setup PkgConfig::microhttpd PkgConfig::crypto EXCLUDE main.c)

file(GLOB page CONFIGURE_DEPENDS page/*.html page/*.css page/*.js page/*.svg)
add_custom_command(
  OUTPUT page_files.c
  COMMAND "${CMAKE_COMMAND}" -DOUTPUT=page_files.c "-DFILES=${page}"
          -P "${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake"
  DEPENDS embed.cmake ${page}
  COMMENT "Embedding the page"
  VERBATIM)
target_sources(web PRIVATE page_files.c)

add_executable(display2mqtt-web main.c)
target_link_libraries(display2mqtt-web PRIVATE web)
install(TARGETS display2mqtt-web)
