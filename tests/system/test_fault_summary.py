"""`fault`, where its flags come from several reads."""


def test_fault_follows_the_other_flags_when_the_first_is_refused(client, simulator, gateway):
    display = simulator("lg-signage", faults="refuse=fan_fault").display
    gateway({"poll": {"sensors": "200ms"}, "displays": {"tv": display.config | {"gap": "0ms"}}})
    client.wait_state("tv", "fault", "OFF")

    display.set("light_sensor_fault", "ON")
    client.wait_state("tv", "fault", "ON")
    display.set("screen_fault", "ON")
    client.wait_state("tv", "screen_fault", "ON")
    since = client.mark()
    display.set("light_sensor_fault", "OFF")
    client.wait_state("tv", "light_sensor_fault", "OFF")
    client.wait_message(
        "display2mqtt/tv/telemetry",
        lambda sent: (sent.json["light_sensor_fault"], sent.json["fault"]) == (0, 1),
        since=since,
    )

    display.set("screen_fault", "OFF")
    client.wait_state("tv", "fault", "OFF")
    assert client.states("tv", "fault")[-3:] == ["OFF", "ON", "OFF"]
