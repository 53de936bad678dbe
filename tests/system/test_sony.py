"""Sony's two protocols against frames that other clients saw.

The IP frames are from museumsvictoria/nodel-recipes and PepperDash/epi-sony-bravia on GitHub. The
notices, addresses and serial replies are rebuilt from results in futomi's node-bravia clients."""

import pytest

IP_READS = {
    b"*SEPOWR################\n": b"*SAPOWR0000000000000001\n",
    b"*SEINPT################\n": b"*SAINPT0000000100000001\n",
    b"*SEVOLU################\n": b"*SNVOLU0000000000000000\n*SAVOLU0000000000000020\n",
    b"*SEAMUT################\n": b"*SAAMUT0000000000000000\n",
    b"*SEPMUT################\n": b"*SAPMUT0000000000000000\n",
    b"*SEMADReth0############\n": b"*SAMADR020000AABBCC####\n",
    b"*SEBADReth0############\n": b"*SABADR192.0.2.255#####\n",
}
SERIAL_READS = {"83 00 00 FF FF 81": "70 00 02 01 73", "83 00 05 FF FF 86": "70 00 03 01 14 88"}


@pytest.fixture
def play(client, scripted, gateway):
    def start(model, script, **options):
        display = scripted(script, **options)
        entry = {"model": model, "port": display.port, "timeout": "10s", "gap": "0ms"}
        gateway({"poll": {"status": "1h", "settings": "1h"}, "displays": {"tv": entry}})
        client.wait_state("tv", "power", "ON")
        return display

    return start


def test_ip_reports_are_read_and_a_notice_answers_no_request(client, play):
    play("sony-bravia-ip", IP_READS, transport="tcp")
    client.wait_state("tv", "input", "HDMI 1")
    client.wait_state("tv", "mac_address", "02:00:00:aa:bb:cc")
    client.wait_state("tv", "broadcast_address", "192.0.2.255")
    client.wait_state("tv", "volume", 20)


def test_an_ip_acknowledgement_is_not_a_report_of_zero(client, play):
    display = play("sony-bravia-ip", IP_READS, transport="tcp")

    def obey():
        display.answer(b"*SEVOLU################\n", b"*SAVOLU0000000000000029\n")
        return b"*SAVOLU0000000000000000\n"

    client.wait_state("tv", "volume", 20)
    display.answer(b"*SCVOLU0000000000000029\n", obey)
    since = client.mark()
    assert client.set("tv", "volume", 29)["status"] == "ok"
    assert client.wait_message("display2mqtt/tv/volume/state", since=since).text == "29"


@pytest.mark.parametrize("refusal", [b"*SAINPTFFFFFFFFFFFFFFFF\n", b"*SAINPTNNNNNNNNNNNNNNNN\n"])
def test_both_ip_refusals_fail_the_command(client, play, refusal):
    play("sony-bravia-ip", IP_READS | {b"*SCINPT0000000100000002\n": refusal}, transport="tcp")
    assert client.set("tv", "input", "HDMI 2")["error"] == "refused"


def test_serial_frames_are_those_of_other_clients(client, play):
    writes = {"8C 00 01 02 01 90": "70 00 70", "8C 00 05 03 01 14 A9": "70 00 70"}
    display = play("sony-bravia-serial", SERIAL_READS | writes, otherwise="70 01 71")
    client.wait_state("tv", "volume", 20)
    assert client.set("tv", "serial_standby", "ON")["status"] == "ok"
    assert client.set("tv", "volume", 20)["status"] == "ok"
    assert [display.count(write) for write in writes] == [1, 1]
