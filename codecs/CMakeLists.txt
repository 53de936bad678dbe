add_module(codecs USES base PkgConfig::crypto)

# The subfolders are private parts of this one target: others include only the headers beside them.
file(GLOB parts CONFIGURE_DEPENDS wire/*.c logins/*.c fields/*.c loader/*.c)
target_sources(codecs PRIVATE ${parts})

file(GLOB profiles CONFIGURE_DEPENDS profiles/*.yaml)
set(vocabulary "${CMAKE_CURRENT_SOURCE_DIR}/vocabulary.yaml")
add_custom_command(
  OUTPUT embedded.c
  COMMAND "${CMAKE_COMMAND}" -DOUTPUT=embedded.c "-DVOCABULARY=${vocabulary}"
          "-DPROFILES=${profiles}" -P "${CMAKE_CURRENT_SOURCE_DIR}/loader/embed.cmake"
  DEPENDS loader/embed.cmake ${vocabulary} ${profiles}
  COMMENT "Embedding the profiles"
  VERBATIM)
target_sources(codecs PRIVATE embedded.c)
