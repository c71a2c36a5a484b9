"""A small client for Gazebo Classic's own publish and subscribe protocol.

Every frame on a TCP connection is eight hexadecimal digits of length and a protobuf message. The master tells
subscribers where the publishers are, and the data then flows between the two directly.
"""

import socket
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from google.protobuf import descriptor_pb2, message_factory

LOOPBACK = "127.0.0.1"
HEADER_BYTES = 8


def _frames(connection: socket.socket) -> Iterator[bytes]:
    with connection.makefile("rb") as stream:
        while len(header := stream.read(HEADER_BYTES)) == HEADER_BYTES:
            yield stream.read(int(header, 16))


def _send(connection: socket.socket, message: Any) -> None:
    data = message.SerializeToString()
    connection.sendall(b"%08x" % len(data) + data)


def _in_background(work: Callable[..., None], *arguments: Any) -> None:
    threading.Thread(target=work, args=arguments, daemon=True).start()


class Gazebo:
    """A connection to the Gazebo server on this machine."""

    def __init__(self, descriptors: Path, port: int, patience: float) -> None:
        """Connects, giving the server `patience` seconds to start. `descriptors` defines its messages."""
        self._types = message_factory.GetMessages(
            descriptor_pb2.FileDescriptorSet.FromString(descriptors.read_bytes()).file
        )
        self._patience = patience
        self._handlers: dict[str, Callable[[Any], None]] = {}
        deadline = time.monotonic() + patience
        while True:
            try:
                self._master = socket.create_connection((LOOPBACK, port))
                break
            except ConnectionRefusedError:
                if time.monotonic() > deadline:
                    raise
                time.sleep(0.1)
        _in_background(self._hear_master)

    def message(self, kind: str) -> Any:
        """The class of a message in gazebo.msgs."""
        return self._types[f"gazebo.msgs.{kind}"]

    def subscribe(self, topic: str, kind: str, handler: Callable[[Any], None]) -> None:
        """Calls `handler` with each message on the topic, from another thread."""
        self._handlers[topic] = handler
        self._request(self._master, "subscribe", "Subscribe", topic, f"gazebo.msgs.{kind}", self._master)

    def advertise(self, topic: str, kind: str) -> Callable[..., None]:
        """Waits for the server to subscribe, and gives a function that sends it a message with the fields given."""
        with socket.create_server((LOOPBACK, 0)) as listener:
            listener.settimeout(self._patience)
            self._request(self._master, "advertise", "Publish", topic, f"gazebo.msgs.{kind}", listener)
            connection, _ = listener.accept()
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return lambda **fields: _send(connection, self.message(kind)(**fields))

    def _request(
        self, connection: socket.socket, verb: str, form: str, topic: str, kind: str, own: socket.socket
    ) -> None:
        body = self.message(form)(topic=topic, msg_type=kind, host=LOOPBACK, port=own.getsockname()[1])
        stamp = {"sec": 0, "nsec": 0}
        _send(connection, self.message("Packet")(stamp=stamp, type=verb, serialized_data=body.SerializeToString()))

    def _hear_master(self) -> None:
        heard = set()
        for frame in _frames(self._master):
            packet = self.message("Packet").FromString(frame)
            if packet.type in ("publisher_subscribe", "publisher_advertise"):
                publisher = self.message("Publish").FromString(packet.serialized_data)
                if publisher.topic in self._handlers and publisher.topic not in heard:
                    heard.add(publisher.topic)
                    _in_background(self._hear_publisher, publisher)

    def _hear_publisher(self, publisher: Any) -> None:
        with socket.create_connection((LOOPBACK, publisher.port)) as connection:
            self._request(connection, "sub", "Subscribe", publisher.topic, publisher.msg_type, connection)
            for frame in _frames(connection):
                self._handlers[publisher.topic](self._types[publisher.msg_type].FromString(frame))
