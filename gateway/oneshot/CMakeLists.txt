add_module(oneshot USES client runtime)
