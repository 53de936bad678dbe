"""Runs a test in a network namespace of its own, which has nothing but loopback."""

import functools
import os
import socket
import subprocess
import sys

_MARK = "DISPLAY2MQTT_OWN_NETWORK"


def _run_inside(request):
    isolate = ["unshare", "--net"]
    if os.geteuid() != 0:
        isolate += ["--map-current-user", "--keep-caps"]
    test = f"{request.path}::{request.node.name}"
    pytest = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", test]
    done = subprocess.run(
        [*isolate, "sh", "-c", 'ip link set lo up && exec "$@"', "sh", *pytest],
        env=os.environ | {_MARK: "1"},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout + done.stderr


def in_own_network(test):
    """Decorates a test, which pytest then runs a second time, in the namespace.

    Its fixtures are made only there. Every address in 127.0.0.0/8, and every port, is the test's.
    """
    if _MARK not in os.environ:

        def outside(request):
            _run_inside(request)

        outside.__doc__ = test.__doc__
        return outside

    @functools.wraps(test)
    def inside(**fixtures):
        assert [name for _, name in socket.if_nameindex() if _has_address(name)] == ["lo"]
        test(**fixtures)

    return inside


def _has_address(interface):
    """A new namespace may hold idle tunnel devices, depending on the kernel's modules."""
    return bool(subprocess.check_output(["ip", "-oneline", "address", "show", "dev", interface]))
