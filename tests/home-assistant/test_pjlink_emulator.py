"""The gateway drives pjlink-advance's emulator, which needs this newer Python."""

import asyncio
import subprocess

from harness import GATEWAY
from pjlink_advance.emulator import PJLinkEmulator


def test_the_gateway_logs_in_and_commands_the_emulator(tmp_path):
    password_file = tmp_path / "password"
    password_file.write_text("secret\n")

    async def drive():
        async with PJLinkEmulator(password="secret", host="127.0.0.1", udp_port=None) as emulator:
            direct = ["--port", f"tcp://127.0.0.1:{emulator.port}", "--model", "pjlink"]
            direct += ["--password-file", password_file, "--profile-dir", tmp_path]

            async def run(verb, *words):
                command = [GATEWAY, verb, *direct, *words]
                return await asyncio.to_thread(subprocess.check_output, command, text=True)

            for setting, value in (("power", "ON"), ("input", "Digital 1"), ("picture_mute", "ON")):
                await run("set", setting, value)
                assert (await run("get", setting)).split(maxsplit=1) == [setting, f"{value}\n"]
            assert (await run("get", "mute")).split() == ["mute", "OFF"]
            assert (await run("get", "fault")).split() == ["fault", "OFF"]

    asyncio.run(drive())
