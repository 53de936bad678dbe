add_module(cli USES bridge oneshot scan setup)
