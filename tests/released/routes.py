"""Sends the requests of a release's calls.toml to `serve`.

Each `[[server]]` has a `name`, its `options`, and maybe `graph` and `env` as for a call. Each of
its `[[server.request]]` has these keys:

name     With an extension, also the file of made/ that holds the body of the response
send     The method and the path
query    Parameters for the URL
headers, body
"""

import contextlib
import re
import shlex
from urllib.parse import urlencode

from released.calls import nowhere
from support.program import Starview
from support.serving import serving

HEADERS = ["Content-Type", "Access-Control-Allow-Origin"]
LOG_LINE = r"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ 127\.0\.0\.1 [A-Z]+ /\S* \d{3} ms=[\d.]+ bytes=\d+"


def ask(stage, server):
    """Returns by the name of each request its facts, and its body."""
    stage.hold(server.get("graph"))
    with nowhere() as closed, contextlib.chdir(stage.folder):
        options = shlex.split(server["options"].replace("{nowhere}", closed))
        env = {"NEO4J_URI": stage.neo4j.url} | server.get("env", {})
        with serving(Starview(), *options, env=env) as running:
            answers = {request["name"]: _send(running, request) for request in server["request"]}
    assert sum(bool(re.search(LOG_LINE, line)) for line in running.log) >= len(answers), running.log
    return answers


def _send(server, request):
    method, target = request["send"].split()
    if "query" in request:
        target += f"?{urlencode(request['query'])}"
    body = request["body"].encode() if "body" in request else None
    response = server.request(method, target, body, request.get("headers"))
    facts = {name: response.headers[name] for name in HEADERS if name in response.headers}
    content = response.body.replace(server.url.encode(), b"http://server.example")
    return {"status": response.status} | facts, content
