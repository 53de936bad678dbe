add_module(cli USES bridge client scan setup)
