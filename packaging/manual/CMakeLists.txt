# The manual pages take their commands and options from the programs' own --help. That means running
# the programs, which a cross build cannot always do and a sanitized one need not.
if(SANITIZE OR (CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR))
  return()
endif()

foreach(program display2mqtt display2mqtt-bms display2mqtt-sim display2mqtt-web)
  set(template "${CMAKE_CURRENT_SOURCE_DIR}/${program}.1.in")
  set(page "${CMAKE_CURRENT_BINARY_DIR}/${program}.1")
  add_custom_command(
    OUTPUT "${page}"
    COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/make-page" "${template}" "${page}"
            ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:${program}>
    DEPENDS ${program} "${template}" make-page help-to-roff.awk
    VERBATIM)
  add_custom_target(${program}-manual ALL DEPENDS "${page}")
  install(FILES "${page}" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
endforeach()
