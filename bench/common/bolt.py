"""The least that a client of Bolt can do: send a statement, and receive its rows unread."""

import socket
import struct
from urllib.parse import urlparse

from common.session import Disagreement
from support.bolt_proxy import HELLO, LOGON, PULL, RUN, chunked

HANDSHAKE = bytes.fromhex("6060b017 00000105") + bytes(12)  # Bolt 5.1
EVERY_ROW = b"\xa1\x81n\xff"


def _text(text):
    return struct.pack(">BI", 0xD2, len(text.encode())) + text.encode()


def _message(tag, *fields):
    return chunked(bytes([0xB0 + len(fields), tag]) + b"".join(fields))


def download(neo4j, statement):
    """A function that runs `statement` on a server without a password."""
    address = urlparse(neo4j.bolt_url)
    request = (
        HANDSHAKE
        + _message(HELLO, b"\xa1" + _text("user_agent") + _text("bench"))
        + _message(LOGON, b"\xa1" + _text("scheme") + _text("none"))
        + _message(RUN, _text(statement), b"\xa0", b"\xa1" + _text("mode") + _text("r"))
        + _message(PULL, EVERY_ROW)
    )

    def run():
        space, tail = bytearray(1 << 20), b""
        with socket.create_connection((address.hostname, address.port), timeout=120) as connection:
            connection.sendall(request)
            while not (b"\x88bookmark" in tail and tail.endswith(b"\0\0")):
                size = connection.recv_into(space)
                tail = (tail + space[max(size - 2000, 0) : size])[-2000:]
                if not size or b"\xb1\x7f\xa2\x84code" in tail:
                    raise Disagreement(f"the download over Bolt failed: {tail[-300:]}")

    return run
