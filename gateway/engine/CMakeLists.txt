add_module(engine USES base codecs config)
file(GLOB quirks CONFIGURE_DEPENDS quirks/*.c)
target_sources(engine PRIVATE ${quirks})
