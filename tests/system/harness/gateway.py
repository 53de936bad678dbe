"""The program under test, kept away from the machine's own broker, profiles and network."""

import copy
import functools
import itertools
import re
import signal
import subprocess

import yaml

from .process import GATEWAY, Process, assert_no_sanitizer_report, environment
from .waiting import TIMEOUT

_OWN_BROKER = re.compile(r"\w+://(127\.[\d.]+|localhost|\[::1\]):(?!1883\b|8883\b)\d+")
_LOOPBACK = re.compile(r"(127\.[\d.]+|localhost|\[::1\]):\d+")


class Workspace:
    """One test's configuration files. `profile_dir` starts empty."""

    def __init__(self, folder, default_url):
        self.folder = folder
        self.profile_dir = folder / "profiles"
        self.profile_dir.mkdir(exist_ok=True)
        self._default_url = default_url
        self._numbers = itertools.count(1)

    def write_config(self, config, path=None):
        """Write a configuration and return its path.

        A dict gets `mqtt.url` (the test's broker) and `profile_dir` where it lacks them.
        In a text, `$url` and `$profile_dir` stand for these, and a text that has no `mqtt` or no
        `profile_dir` key gets them at its end, so that its line numbers hold.
        Bytes are written as they are, and must name both themselves.
        """
        path = path or self.folder / f"config-{next(self._numbers)}.yaml"
        if isinstance(config, dict):
            config = yaml.safe_dump(self._complete(config), sort_keys=False).encode()
        elif isinstance(config, str):
            config = self._complete_text(config).encode()
        path.write_bytes(config)
        return path

    def _complete(self, config):
        config = copy.deepcopy(config)
        if "url" not in config.setdefault("mqtt", {}):
            config["mqtt"]["url"] = self._default_url()
        config["profile_dir"] = str(config.get("profile_dir", self.profile_dir))
        return config

    def _complete_text(self, text):
        for key, value in (("mqtt", '{url: "$url"}'), ("profile_dir", "$profile_dir")):
            if not re.search(rf"(?im)^\W*{key}\W*:", text):
                text += f"\n{key}: {value}\n"
        if "$url" in text:
            text = text.replace("$url", self._default_url())
        return text.replace("$profile_dir", str(self.profile_dir))

    def run(self, *words, config=None, env=None, stdin="", prefix=(), timeout=TIMEOUT):
        """Run a subcommand to its end, and return the CompletedProcess with its output as text.

        `config` is as for write_config. Where the subcommand takes `--config` or `--profile-dir`
        and the words give neither, it gets an empty one of the test's own.
        """
        words = [str(word) for word in words]
        if config is not None:
            words += ["-c", str(self.write_config(config))]
        if words and not {"-h", "--help"} & set(words):
            words[1:1] = self._isolating_options(words)
        done = subprocess.run(
            [*map(str, prefix), GATEWAY, *words],
            input=stdin,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            env=environment(env),
            timeout=timeout,
            check=False,
        )
        assert_no_sanitizer_report(done.stderr)
        return done

    def _isolating_options(self, words):
        given = dict(zip(words, [*words[1:], None], strict=True))
        given |= dict(word.split("=", 1) for word in words if re.match(r"--[\w-]+=", word))
        path = given.get("-c") or given.get("--config")
        if path:
            if words[0] != "check":
                assert_isolated(self.folder / path)
            return []
        offered = _options_of(words[0])
        options = []
        if "--profile-dir" in offered and "--profile-dir" not in given:
            options += ["--profile-dir", str(self.profile_dir)]
        is_direct = words[0] == "scan" or ("--port" in given and "--profile-dir" in offered)
        if "--config" in offered and not is_direct:
            options += ["-c", str(self.write_config({}))]
        return options


@functools.cache
def _options_of(subcommand):
    shown = subprocess.run(
        [GATEWAY, subcommand, "--help"], capture_output=True, text=True, check=False
    )
    return set(re.findall(r"(?m)^ +(?:-\w, )?(--[\w-]+)", shown.stdout))


def assert_isolated(path):
    """Refuse a file that would leave a default in force that points outside the test."""
    if not path.is_file():
        return
    text = path.read_bytes().replace(b"\0", b"").decode(errors="replace")
    text = re.sub(r"(?m)(^|\s)#.*", "", text).lower()
    assert _OWN_BROKER.search(text), f"{path} must name a loopback broker of the test's own"
    assert "profile_dir" in text, f"{path} must name a profile_dir of the test's own"
    try:
        displays = yaml.safe_load(text)["displays"].values()
        wakes = [display["wake"] for display in displays if "wake" in display]
    except (yaml.YAMLError, KeyError, TypeError, AttributeError):
        return
    for wake in wakes:
        address = wake.get("address", "") if isinstance(wake, dict) else ""
        assert _LOOPBACK.fullmatch(str(address)), f"{path} must send Wake-on-LAN to a loopback port"


class Gateway(Process):
    """`display2mqtt run`. It does not wait for anything: use the client's wait_online.

    `options` are further words such as "--trace", and `prefix` is a command to run it under.
    """

    def __init__(self, workspace, config, *options, env=None, prefix=(), **popen_options):
        self._workspace = workspace
        self.config_path = workspace.write_config(config)
        assert_isolated(self.config_path)
        command = [*prefix, GATEWAY, "run", "-c", self.config_path, *options]
        super().__init__(command, self.config_path.with_suffix(".log"), env, **popen_options)

    def reload(self, config):
        """Replace the configuration and send SIGHUP."""
        draft = self._workspace.write_config(config)
        assert_isolated(draft)
        draft.replace(self.config_path)
        self.signal(signal.SIGHUP)
