"""An MQTT client that records what it receives."""

import json
import socket
import threading
import time
import uuid
from dataclasses import dataclass

from paho.mqtt import client as mqtt

from .waiting import TIMEOUT

# The gateway adds these to every display and group.
OWN_SETTINGS = ("problem", "problem_detail", "starting")


@dataclass(frozen=True)
class Message:
    topic: str
    payload: bytes
    retain: bool  # true only for a replay on subscription
    time: float  # time.monotonic(), the clock of the simulator's events too

    @property
    def text(self):
        return self.payload.decode()

    @property
    def json(self):
        return json.loads(self.payload)


class Client:
    """Subscribes to `topics`, also after a broker restart, and keeps each message in `messages`.

    Methods that take a `topic` take a whole one, with wildcards if need be. Those that take a
    `display` look below `base`. `since` is a mark(): only later messages count.
    `prepare` gets the Paho client before it connects, for a password or TLS.
    """

    def __init__(self, port, base="display2mqtt", topics="#", prepare=None):
        self.base = base
        self.messages = []
        self._port = port
        self._prepare = prepare
        self._latest = {}
        self._changed = threading.Condition()
        self._is_subscribed = False
        self.paho = mqtt.Client(mqtt.CallbackAPIVersion.VERSION2)
        # At QoS 1, mosquitto drops retained messages that overflow its queue.
        self.paho.on_connect = lambda paho, *_: paho.subscribe(topics, qos=0)
        self.paho.on_subscribe = lambda *_: self._note_subscribed(True)
        self.paho.on_disconnect = lambda *_: self._note_subscribed(False)
        self.paho.on_message = self._record
        self.paho.on_socket_open = lambda _paho, _data, link: link.setsockopt(
            socket.IPPROTO_TCP, socket.TCP_NODELAY, 1
        )
        self.paho.reconnect_delay_set(0.05, 0.2)
        if prepare:
            prepare(self.paho)
        self.paho.connect("127.0.0.1", port)
        self.paho.loop_start()
        self.wait_connected()

    def close(self):
        self.paho.disconnect()
        self.paho.loop_stop()

    def _note_subscribed(self, is_subscribed):
        with self._changed:
            self._is_subscribed = is_subscribed
            self._changed.notify_all()

    def _record(self, _paho, _data, received):
        message = Message(received.topic, received.payload, received.retain, time.monotonic())
        with self._changed:
            self.messages.append(message)
            self._latest[message.topic] = message
            self._changed.notify_all()

    def _wait(self, condition, describe, timeout):
        with self._changed:
            result = self._changed.wait_for(condition, timeout)
        assert result, f"waited {timeout:g} s for {describe()}"
        return result

    def wait_connected(self, timeout=TIMEOUT):
        self._wait(lambda: self._is_subscribed, lambda: "the test's own subscription", timeout)

    # Any topic

    def mark(self):
        return len(self.messages)

    def publish(self, topic, payload="", retain=False):
        """Publish at QoS 1. A dict or list goes as JSON. Returns Paho's MQTTMessageInfo."""
        if isinstance(payload, (dict, list)):
            payload = json.dumps(payload)
        sent = self.paho.publish(topic, payload, qos=1, retain=retain)
        if retain:
            sent.wait_for_publish(TIMEOUT)
        return sent

    def received(self, topic, since=0):
        """The messages so far."""
        return [message for message in self.messages[since:] if _matches(topic, message.topic)]

    def latest(self, topic):
        """The last text on a topic without wildcards, or None."""
        message = self._latest.get(topic)
        return message.text if message else None

    def wait_messages(self, topic, count, where=None, since=0, timeout=TIMEOUT):
        """Wait for `count` messages for which `where(message)` holds; return all there are."""
        found = []

        def search():
            nonlocal since
            fresh = self.received(topic, since)
            since = len(self.messages)
            found.extend(message for message in fresh if not where or where(message))
            return len(found) >= count

        def describe():
            last = [message.payload[:200] for message in self.received(topic)[-5:]]
            return f"{count} on {topic}, and got {len(found)}; the last there were {last}"

        self._wait(search, describe, timeout)
        return found

    def wait_message(self, topic, where=None, since=0, timeout=TIMEOUT):
        """The first message for which `where(message)` holds."""
        return self.wait_messages(topic, 1, where, since, timeout)[0]

    def wait_latest(self, topic, expected, timeout=TIMEOUT):
        """Wait until the last text on a topic is `expected`, or passes it if it is a function."""

        def holds():
            text = self.latest(topic)
            if text is None:
                return False
            return expected(text) if callable(expected) else text == str(expected)

        def describe():
            return f"{topic} to be {expected!r}; it is {self.latest(topic)!r}"

        with self._changed:
            self._wait(holds, describe, timeout)
            return self.latest(topic)

    def retained(self, topic="#"):
        """What the broker holds now, as {topic: text}."""
        end = f"test/end-of-retained/{uuid.uuid4().hex}"
        reader = Client(self._port, topics=[(topic, 0), (end, 0)], prepare=self._prepare)
        try:
            reader.publish(end, "end")
            reader.wait_message(end)
        finally:
            reader.close()
        return {message.topic: message.text for message in reader.messages if message.retain}

    # The gateway's topics

    def wait_online(self, display="bridge", timeout=TIMEOUT):
        self.wait_latest(f"{self.base}/{display}/availability", "online", timeout)

    def wait_offline(self, display="bridge", timeout=TIMEOUT):
        self.wait_latest(f"{self.base}/{display}/availability", "offline", timeout)

    def meta(self, display):
        return self.wait_message(f"{self.base}/{display}/meta").json

    def state(self, display, setting):
        """The last state, or None if there has been none. An unknown state is "None"."""
        return self.latest(f"{self.base}/{display}/{setting}/state")

    def states(self, display, setting, since=0):
        """Every state so far, in order."""
        topic = f"{self.base}/{display}/{setting}/state"
        return [message.text for message in self.received(topic, since)]

    def wait_state(self, display, setting, expected=None, timeout=TIMEOUT):
        """Wait until the state is `expected`, or without that until it is known; return it."""
        if expected is None:
            expected = _is_known
        return self.wait_latest(f"{self.base}/{display}/{setting}/state", expected, timeout)

    def results(self, display, since=0):
        return [message.json for message in self.received(f"{self.base}/{display}/result", since)]

    def wait_results(self, display, count, since=0, timeout=TIMEOUT):
        self.wait_messages(f"{self.base}/{display}/result", count, None, since, timeout)
        return self.results(display, since)

    def wait_result(self, display, since=0, timeout=TIMEOUT):
        return self.wait_results(display, 1, since, timeout)[0]

    def send(self, display, setting, value):
        """Publish a command without waiting. Returns the mark from before it."""
        since = self.mark()
        self.publish(f"{self.base}/{display}/{setting}/set", value)
        return since

    def set(self, display, setting, value, timeout=TIMEOUT):
        """Publish a command and return the next result."""
        return self.wait_result(display, self.send(display, setting, value), timeout)

    def set_json(self, display, settings, timeout=TIMEOUT):
        """Publish a dict of settings and return their results."""
        since = self.mark()
        self.publish(f"{self.base}/{display}/set", settings)
        return self.wait_results(display, len(settings.keys() - {"transaction"}), since, timeout)

    def get(self, display, setting, timeout=TIMEOUT):
        """Ask for a read and return the next state."""
        since = self.mark()
        topic = f"{self.base}/{display}/{setting}"
        self.publish(f"{topic}/get")
        return self.wait_message(f"{topic}/state", None, since, timeout).text


def _is_known(text):
    return text not in ("", "None")


def _matches(pattern, topic):
    if "+" in pattern or "#" in pattern:
        return mqtt.topic_matches_sub(pattern, topic)
    return pattern == topic
