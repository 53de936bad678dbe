"""Installing from source, and the manual pages and completion that come with it."""

import os
import re
import shlex
import shutil

import pytest
from debian import run, run_main_job
from harness import PROFILES, ROOT


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """The last commit, installed from a clone that no longer exists."""
    folder = tmp_path_factory.mktemp("source")
    clone, prefix = folder / "clone", folder / "prefix"
    # The tests run as root, who may not be the owner.
    trust = f"--upload-pack=git -c safe.directory={shlex.quote(str(ROOT / '.git'))} upload-pack"
    run("git", "clone", trust, ROOT.as_uri(), clone)
    run("cmake", "-S", clone, "-B", clone / "build")
    run("cmake", "--build", clone / "build", "--parallel", os.cpu_count())
    run("cmake", "--install", clone / "build", "--prefix", prefix)
    shutil.rmtree(clone)
    return prefix


def commands_of(prefix):
    listing = run(prefix / "bin/display2mqtt", "--help").split("Commands:\n")[1].split("\n\n")[0]
    return [line.split()[0] for line in listing.splitlines()]


def complete(prefix, line):
    """What bash would offer at the end of `line`."""
    words = line.split(" ")
    script = f"""
        source {prefix}/share/bash-completion/completions/{words[0]}
        COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
        read -r _ _ function _ < <(complete -p "$1")
        "$function" "$1" "${{@: -1}}" "${{@: -2:1}}"
        echo "${{COMPREPLY[@]}}"
    """
    path = f"{prefix}/bin:{os.environ['PATH']}"
    return set(run("bash", "-c", script, "bash", *words, env={"PATH": path}).split())


def test_installed_programs_do_the_main_job_without_the_checkout(prefix):
    run_main_job(prefix / "bin")


def test_manual_pages_say_all_that_the_help_says(prefix):
    helps = [("display2mqtt", command) for command in commands_of(prefix)]
    for program, *command in [("display2mqtt",), ("display2mqtt-sim",), *helps]:
        page = prefix / f"share/man/man1/{program}.1"
        shown = run("groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rLL=2000n", "-rHY=0", page)
        assert "warning:" not in shown
        for line in run(prefix / "bin" / program, *command, "--help").splitlines():
            if not line.endswith(":"):
                assert " ".join(line.removeprefix("Usage:").split()) in " ".join(shown.split())


def test_completion_offers_every_command_and_option(prefix):
    commands = commands_of(prefix)
    assert complete(prefix, "display2mqtt ") == set(commands) >= {"run", "check"}
    assert complete(prefix, "display2mqtt ru") == {"run"}
    for words in ["display2mqtt-sim", *(f"display2mqtt {command}" for command in commands)]:
        text = run(*words.split(), "--help", env={"PATH": str(prefix / "bin")})
        options = re.findall(r"^  (?:-., |    )(--\S+)", text.split("Options:")[1], re.MULTILINE)
        assert complete(prefix, f"{words} --") == set(options)


def test_completion_offers_models_where_one_belongs(prefix):
    assert complete(prefix, "display2mqtt-sim ") >= set(PROFILES)
    assert complete(prefix, "display2mqtt get --model be") == {"benq-projector", "benq-rm03a"}
    assert complete(prefix, "display2mqtt run -c ") == set()
