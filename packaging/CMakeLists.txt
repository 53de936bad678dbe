# What is installed beside the programs.
add_subdirectory(manual)

install(FILES display2mqtt.service display2mqtt-bms.service display2mqtt-web.service
        DESTINATION lib/systemd/system)
install(FILES sysusers.conf DESTINATION lib/sysusers.d RENAME display2mqtt.conf)
install(FILES modules-load.conf DESTINATION lib/modules-load.d RENAME display2mqtt.conf)
configure_file(udev.rules.in 71-display2mqtt.rules @ONLY)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/71-display2mqtt.rules" DESTINATION lib/udev/rules.d)
install(PROGRAMS grant-ddc DESTINATION libexec/display2mqtt)
foreach(program display2mqtt display2mqtt-sim)
  install(FILES completion.bash DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions"
          RENAME ${program})
endforeach()

install(FILES "${PROJECT_SOURCE_DIR}/README.md" "${PROJECT_SOURCE_DIR}/CONTRIBUTING.md" TYPE DOC)
install(DIRECTORY "${PROJECT_SOURCE_DIR}/docs" TYPE DOC)
install(FILES config.yaml "${PROJECT_SOURCE_DIR}/codecs/vocabulary.yaml"
        DESTINATION "${CMAKE_INSTALL_DOCDIR}/examples")
install(DIRECTORY "${PROJECT_SOURCE_DIR}/codecs/profiles"
        DESTINATION "${CMAKE_INSTALL_DOCDIR}/examples")
