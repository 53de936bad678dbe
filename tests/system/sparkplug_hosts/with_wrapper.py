"""A Sparkplug host on mqtt-spb-wrapper. Usage: with_wrapper.py PORT

Its input and output are those of with_pysparkplug.py, but it tells only kinds, devices and values.
"""

import json
import sys
import threading

from mqtt_spb_wrapper import MqttSpbEntityScada


def show(topic, payload):
    values = {metric["name"]: metric.get("value") for metric in payload.get("metrics", [])}
    event = {"kind": topic.message_type, "device": topic.eon_device_name, "values": values}
    print(json.dumps(event), flush=True)


def main():
    host = MqttSpbEntityScada(
        "campus", "scada", callback_birth=show, callback_data=show, callback_death=show
    )
    subscribed = threading.Event()

    def on_connect(_code):
        host._mqtt.on_subscribe = lambda *_: subscribed.set()

    host.on_connect = on_connect
    host.connect("127.0.0.1", int(sys.argv[1]), skip_death=True)
    subscribed.wait()
    print(json.dumps({"kind": "subscribed"}), flush=True)
    for line in sys.stdin:
        device, values, _retain = json.loads(line)
        host.send_commands({name: value for name, _kind, value in values}, "east", device)


main()
