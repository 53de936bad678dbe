add_module(scan USES oneshot)
