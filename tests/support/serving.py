"""Runs `starview serve` on a free loopback port, and asks it."""

import contextlib
import http.client
import re
import signal
import subprocess
import threading
import time
from dataclasses import dataclass
from urllib.parse import urlencode, urlparse

from support import rdf


def wait_until(condition, seconds=60):
    """Returns the first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return value


@dataclass
class Response:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def text(self):
        return self.body.decode()


class Server:
    """A running server. `url` has no path, and `log` holds the lines of its standard error."""

    def __init__(self, process):
        self.process = process
        self.log = []
        self.tls = None  # An SSLContext, for a server with a certificate
        self.reader = threading.Thread(target=self._read_log, daemon=True)
        self.reader.start()

    def _read_log(self):
        rest = b""
        while piece := self.process.stderr.read1(1 << 16):
            *lines, rest = (rest + piece).split(b"\n")
            self.log += map(bytes.decode, lines)
            time.sleep(0.01)  # Waking for each line would take the processor from a benchmark

    def await_log(self, pattern):
        """The match of the first line of the log that has `pattern`."""

        def find():
            has_ended = not self.reader.is_alive()
            match = next(filter(None, (re.search(pattern, line) for line in self.log)), None)
            assert match or not has_ended, "\n".join(self.log)
            return match

        return wait_until(find)

    @property
    def endpoint(self):
        return f"{self.url}/sparql"

    def connect(self):
        address = urlparse(self.url).netloc
        if self.tls:
            return http.client.HTTPSConnection(address, timeout=60, context=self.tls)
        return http.client.HTTPConnection(address, timeout=60)

    def request(self, method, target, body=None, headers=None):
        with contextlib.closing(self.connect()) as connection:
            connection.request(method, target, body, headers or {})
            response = connection.getresponse()
            return Response(response.status, response.headers, response.read())

    def ask(self, query, headers=None, path="/sparql", **parameters):
        """The response to a query that is sent by GET."""
        return self.request("GET", target(query, path, **parameters), headers=headers)

    def begin(self, query):
        """Sends a query, and returns the connection without waiting for the response."""
        connection = self.connect()
        connection.request("GET", target(query))
        return connection

    def select(self, query):
        """The solutions of a SELECT, as dictionaries of terms, or the truth of an ASK."""
        headers = {"Content-Type": "application/sparql-query"}
        response = self.request("POST", "/sparql", query.encode(), headers)
        assert response.status == 200, response.text
        return rdf.parse_results(response.body)


def target(query, path="/sparql", **parameters):
    return f"{path}?{urlencode({'query': query} | parameters)}"


@contextlib.contextmanager
def serving(starview, *options, env=None):
    """Runs a server until the block ends, and checks that it then stops in good order."""
    arguments = ["serve", "--listen", "127.0.0.1:0", *options]
    with starview.start(*arguments, env=env, stderr=subprocess.PIPE) as process:
        server = Server(process)
        try:
            server.url = server.await_log(r"serving (\S+)/sparql")[1]
            yield server
        finally:
            process.send_signal(signal.SIGINT)
            try:
                process.wait(60)
            finally:
                process.kill()
                server.reader.join()
    assert process.returncode == 0, "\n".join(server.log[-100:])
