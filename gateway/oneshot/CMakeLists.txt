add_module(oneshot USES bridge)
