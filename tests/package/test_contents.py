"""What is inside the packages."""

import pytest
from debian import run
from harness import PROFILES, ROOT

PROGRAMS = ("display2mqtt", "display2mqtt-sim")


@pytest.fixture
def tree(package, tmp_path):
    return package.unpack(tmp_path / "tree")


@pytest.fixture
def native_tree(native_package, tmp_path):
    return native_package.unpack(tmp_path / "tree")


def test_package_holds_the_docs_the_sample_and_the_profiles(tree):
    docs = tree / "usr/share/doc/display2mqtt"
    copies = {
        tree / "etc/display2mqtt/config.yaml": "packaging/config.yaml",
        docs / "README.md": "README.md",
        docs / "docs/install.md": "docs/install.md",
    }
    for profile in PROFILES:
        copies[docs / f"examples/profiles/{profile}.yaml"] = f"codecs/profiles/{profile}.yaml"
    for copy, original in copies.items():
        assert copy.read_bytes() == (ROOT / original).read_bytes()


def test_building_systems_are_a_package_of_their_own(package, tree, tmp_path):
    own = package.bms.unpack(tmp_path / "bms")
    for path in ("usr/bin/display2mqtt-bms", "usr/share/man/man1/display2mqtt-bms.1.gz"):
        assert (own / path).is_file()
        assert not (tree / path).exists()
    for library in ("libmodbus", "libprotobuf-c"):
        assert library in package.bms.field("Depends")
        assert library not in package.field("Depends")


@pytest.mark.parametrize("program", PROGRAMS)
def test_programs_are_hardened(tree, program):
    elf = run(
        "readelf", "--wide", "--dynamic", "--dyn-syms", "--segments", tree / "usr/bin" / program
    )
    for mark in ("PIE", "BIND_NOW", "GNU_RELRO", "__stack_chk_fail", "printf_chk"):
        assert mark in elf


@pytest.mark.parametrize("processor", ["armv6l", "armv7l", "aarch64"])
def test_only_the_armhf_package_checks_the_processor_and_refuses_armv6(package, tree, processor):
    script = tree / "DEBIAN/preinst"
    assert script.exists() == (package.architecture == "armhf")
    if script.exists():
        refused = processor == "armv6l"
        pretend = f'uname() {{ echo {processor}; }}; . "$0"'
        said = run("sh", "-c", pretend, script, "install", status=int(refused))
        assert ("packaging/build-deb" in said) == refused
