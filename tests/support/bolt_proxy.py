"""A relay before Neo4j's Bolt port, which notes what the client sends and can spoil the replies."""

import contextlib
import socket
import struct
import threading
from urllib.parse import urlparse

HANDSHAKE_BYTES, VERSION_BYTES = 20, 4
HELLO, GOODBYE, RESET, RUN, PULL, LOGON = 0x01, 0x02, 0x0F, 0x10, 0x3F, 0x6A
SUCCESS, RECORD = 0x70, 0x71


def chunked(message):
    parts = [message[at : at + 65535] for at in range(0, len(message), 65535)]
    return b"".join(struct.pack(">H", len(part)) + part for part in [*parts, b""])


def _messages(stream):
    message = b""
    while len(head := stream.read(2)) == 2:
        if size := struct.unpack(">H", head)[0]:
            message += stream.read(size)
        elif message:
            yield message
            message = b""


def restate(change):
    """For `on_request`: replaces the text of each statement by `change(text)`."""

    def on_request(message):
        if message[1] != RUN:
            return message
        width = 1 << (message[2] & 3) if message[2] >= 0xD0 else 0
        size = int.from_bytes(message[3 : 3 + width], "big") if width else message[2] & 15
        start = 3 + width
        text = change(message[start : start + size].decode()).encode()
        return message[:2] + struct.pack(">BI", 0xD2, len(text)) + text + message[start + size :]

    return on_request


class HangUp(Exception):
    """Raised by `on_reply`: sends its bytes, and closes the connection."""


class BoltProxy:
    """`requests` has the messages of each connection.

    `on_request(message)` gives the message that Neo4j gets. `on_reply(message)` gives the bytes
    that the client gets, or raises HangUp. With `waits_for`, the client gets nothing on a
    connection until it has sent a message with that tag.
    """

    def __init__(self, neo4j, on_request=bytes, on_reply=chunked, waits_for=None):
        target = urlparse(neo4j.bolt_url)
        self.target = (target.hostname, target.port)
        self.on_request, self.on_reply, self.waits_for = on_request, on_reply, waits_for
        self.requests = []
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"bolt://127.0.0.1:{self.listener.getsockname()[1]}"

    def __enter__(self):
        self._start(self._accept)
        return self

    def __exit__(self, *_):
        self.listener.shutdown(socket.SHUT_RDWR)
        self.listener.close()

    def sent(self, tag):
        return [message for each in self.requests for message in each if message[1] == tag]

    @staticmethod
    def _start(work, *arguments):
        def run():
            with contextlib.suppress(OSError):
                work(*arguments)

        threading.Thread(target=run, daemon=True).start()

    def _accept(self):
        while True:
            self._start(self._serve, self.listener.accept()[0])

    def _serve(self, client):
        sent, may_reply = [], threading.Event()
        self.requests.append(sent)
        with (
            client,
            socket.create_connection(self.target) as server,
            client.makefile("rb") as asked,
        ):
            for end in (client, server):
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._start(self._relay_replies, server, client, may_reply)
            try:
                server.sendall(asked.read(HANDSHAKE_BYTES))
                for message in _messages(asked):
                    sent.append(message)
                    if self.waits_for in (None, message[1]):
                        may_reply.set()
                    server.sendall(chunked(self.on_request(message)))
            finally:
                may_reply.set()
                server.shutdown(socket.SHUT_RDWR)

    def _relay_replies(self, server, client, may_reply):
        may_reply.wait()
        with server.makefile("rb") as replies:
            try:
                client.sendall(replies.read(VERSION_BYTES))
                for message in _messages(replies):
                    client.sendall(self.on_reply(message))
            except HangUp as last:
                client.sendall(b"".join(last.args))
            client.shutdown(socket.SHUT_WR)
