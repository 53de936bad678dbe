add_module(runtime USES engine port rules)
