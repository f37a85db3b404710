"""A proxy before a real Neo4j that spoils its replies.

A fault is a function of an `Exchange`. It applies to statements, and not to the requests by which
starview looks for its transactions and stops them.
"""

import contextlib
import http.client
import http.server
import json
import sys
import threading
import time
from urllib.parse import urlparse


class Exchange(http.server.BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def handle(self):
        self.server.connections += 1
        with contextlib.suppress(ConnectionError, http.client.HTTPException):
            super().handle()

    def do_POST(self):
        self.body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.heads.append(self.headers)
        fault = forward
        if self.command == "GET":
            fault = self.server.discovery
        elif b"SHOW TRANSACTIONS" not in self.body:
            self.server.requests.append(json.loads(self.body))
            fault = self.server.fault
        fault(self)

    do_GET = do_POST

    def log_message(self, *_):
        pass

    @contextlib.contextmanager
    def upstream(self):
        """Neo4j's reply to the request."""
        with contextlib.closing(http.client.HTTPConnection(self.server.target)) as connection:
            connection.request(self.command, self.path, self.body, dict(self.headers))
            yield connection.getresponse()

    def begin(self, status, media_type, headers=None):
        self.send_response(status)
        for name, value in (headers or {}).items():
            self.send_header(name, value)
        self.send_header("Content-Type", media_type)
        self.send_header("Transfer-Encoding", "chunked")
        self.end_headers()

    def send(self, piece):
        if piece:
            self.wfile.write(b"%x\r\n%s\r\n" % (len(piece), piece))

    def end(self):
        self.wfile.write(b"0\r\n\r\n")

    def pass_on(self, reply, length=float("inf")):
        """Sends the head of Neo4j's reply, and its body up to `length`."""
        self.begin(reply.status, reply.headers["Content-Type"])
        while length and (piece := reply.read1(min(length, 65536))):
            self.send(piece)
            length -= len(piece)


def forward(exchange):
    with exchange.upstream() as reply:
        exchange.pass_on(reply)
    exchange.end()


def answer(status, body=b"", media_type="text/html", headers=None):
    """Answers in Neo4j's place."""

    def fault(exchange):
        exchange.begin(status, media_type, headers)
        exchange.send(body)
        exchange.end()

    return fault


def report(status, code):
    """Answers with one of Neo4j's errors."""
    body = json.dumps({"errors": [{"code": code, "message": "Injected."}]})
    return answer(status, body.encode(), "application/json")


def cut(offset, tidy=False):
    """Ends the body at `offset`: by hanging up, or as if it were whole."""

    def fault(exchange):
        with exchange.upstream() as reply:
            exchange.pass_on(reply, offset)
        exchange.close_connection = True
        if tidy:
            exchange.end()

    return fault


def stall(offset):
    """Falls silent at `offset` of the body, or before the head if that is None."""

    def fault(exchange):
        if offset is not None:
            with exchange.upstream() as reply:
                exchange.pass_on(reply, offset)
        exchange.rfile.read()  # Until starview hangs up
        exchange.close_connection = True

    return fault


def rewrite(change):
    """Sends `change(body)` in place of the body."""

    def fault(exchange):
        with exchange.upstream() as reply:
            answer(reply.status, change(reply.read()), reply.headers["Content-Type"])(exchange)

    return fault


def garble(offset, junk):
    return rewrite(lambda body: body[:offset] + junk + body[offset + len(junk) :])


def fail_after_rows(code="Neo.DatabaseError.General.UnknownError"):
    errors = json.dumps([{"code": code, "message": "Injected."}]).encode()
    return rewrite(lambda body: body[: body.rindex(b"]]}") + 3] + b',"errors":%s}' % errors)


def end_without_bookmarks(exchange):
    """Closes the JSON after the rows, as some releases do after a late error."""
    rewrite(lambda body: body[: body.rindex(b"]]}") + 3] + b"}")(exchange)


def restate(change):
    """Has Neo4j run `change(statement)`, under the same parameters."""

    def fault(exchange):
        request = json.loads(exchange.body)
        exchange.body = json.dumps(request | {"statement": change(request["statement"])}).encode()
        exchange.headers.replace_header("Content-Length", str(len(exchange.body)))
        forward(exchange)

    return fault


FOREVER = "UNWIND range(1, 999999) AS again UNWIND range(1, 999999) AS andAgain"
keep_busy = restate(lambda _: f"{FOREVER} RETURN max(again + andAgain)")
repeat_forever = restate(lambda statement: f"{FOREVER}\n{statement}")


def delay(seconds, fault):
    return lambda exchange: time.sleep(seconds) or fault(exchange)


def at_first(times, fault):
    """The fault for the first statements, and none after."""
    faults = iter([fault] * times)
    return lambda exchange: next(faults, forward)(exchange)


def after(times, fault):
    """The fault for all but the first statements."""
    faults = iter([forward] * times)
    return lambda exchange: next(faults, fault)(exchange)


class Proxy(http.server.ThreadingHTTPServer):
    """Listens at `url` within a `with` block. Set `fault`; `requests` are the statements seen."""

    request_queue_size = 128

    def __init__(self, neo4j):
        super().__init__(("127.0.0.1", 0), Exchange)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.target = urlparse(neo4j.url).netloc
        self.fault = self.discovery = forward
        self.requests = []
        self.heads = []
        self.connections = 0

    def handle_error(self, request, client_address):
        """starview hangs up once it has enough rows, which is no error."""
        if not isinstance(sys.exception(), ConnectionError):
            super().handle_error(request, client_address)

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()
