"""A Sparkplug host on pysparkplug. Usage: with_pysparkplug.py PORT

It prints a line of JSON for each message. Each line of its input is a command, as JSON:
[device or null, [[name, type, value], ...], retain].
"""

import json
import sys

import pysparkplug as psp
from paho.mqtt import client as mqtt
from paho.mqtt.subscribeoptions import SubscribeOptions
from pysparkplug._protobuf import Payload


def show(event):
    print(json.dumps(event), flush=True)


def on_message(_paho, _data, received):
    if received.topic.split("/")[2] in ("NCMD", "DCMD"):
        return
    message = psp.Message.from_mqtt_message(received)
    raw = Payload.FromString(received.payload)
    kind = message.topic.message_type.value
    if kind == "NDEATH":
        metrics = [message.payload.bd_seq_metric]
    else:
        metrics = getattr(message.payload, "metrics", ())
    show(
        {
            "kind": kind,
            "device": message.topic.device_id,
            "qos": received.qos,
            "retain": bool(received.retain),
            "seq": raw.seq if raw.HasField("seq") else None,
            "timestamp": raw.timestamp,
            "stamps": [metric.timestamp for metric in raw.metrics],
            "values": {metric.name: metric.value for metric in metrics},
            "nulls": [metric.name for metric in metrics if metric.is_null],
            "types": {metric.name: metric.datatype.name for metric in metrics},
            # pysparkplug's Metric drops the properties.
            "units": {
                metric.name: metric.properties.values[0].string_value
                for metric in raw.metrics
                if metric.properties.keys == ["engUnit"]
            },
        }
    )


def main():
    paho = mqtt.Client(protocol=mqtt.MQTTv5)
    options = SubscribeOptions(qos=1, retainAsPublished=True)
    paho.on_connect = lambda *_: paho.subscribe("spBv1.0/campus/#", options=options)
    paho.on_subscribe = lambda *_: show({"kind": "subscribed"})
    paho.on_message = on_message
    paho.reconnect_delay_set(0.05, 0.2)
    paho.connect("127.0.0.1", int(sys.argv[1]))
    paho.loop_start()
    for line in sys.stdin:
        device, values, retain = json.loads(line)
        now = psp.get_current_timestamp()
        metrics = tuple(
            psp.Metric(now, name, psp.DataType[kind], value=value) for name, kind, value in values
        )
        topic = f"spBv1.0/campus/DCMD/east/{device}" if device else "spBv1.0/campus/NCMD/east"
        payload = (psp.DCmd if device else psp.NCmd)(now, metrics)
        paho.publish(topic, payload.encode(), retain=retain)


main()
