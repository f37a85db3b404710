"""Runs the calls of a release's calls.toml. Each `[[call]]` has these keys:

name        With an extension, also the file of made/ that holds its standard output. A call
            without one prints nothing, unless `stdout_has` says what
run         The arguments. It reads inputs/ and made/. What it writes to out/ is recorded in made/
graph       What Neo4j holds before: "empty", a script of inputs/ or a dump of made/
leaves      The dump of what Neo4j holds afterwards
gives_back  Files whose union is the view afterwards, under the configuration that the call wrote
copy        Files to put in place first, as {to = from}
stdin, env  Its standard input, and further variables. NEO4J_URI is always set
stdout_has, stderr_has   Regular expressions, for outputs of which only a part is a format

In `run` and `env`, {neo4j} is the server's URL, and {nowhere} is one at which nothing listens.
"""

import contextlib
import json
import re
import shlex
import shutil
import socket
import sqlite3
import tomllib
from pathlib import Path

from released import graphs
from support.program import Starview


class Release:
    def __init__(self, folder):
        self.folder = folder
        self.made = folder / "made"
        self.plan = tomllib.loads((folder / "calls.toml").read_text())

    @property
    def facts(self):
        return json.loads((self.folder / "facts.json").read_text())


def releases():
    return [Release(path.parent) for path in sorted(Path(__file__).parent.glob("*/calls.toml"))]


@contextlib.contextmanager
def nowhere():
    """The URL of a port that is ours and refuses connections."""
    with socket.socket() as taken:
        taken.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{taken.getsockname()[1]}"


class Stage:
    """A working folder and a Neo4j, in which the calls of one release run."""

    def __init__(self, release, neo4j, folder):
        self.release, self.neo4j, self.folder = release, neo4j, folder
        self.out = folder / "out"
        self._graph = None
        shutil.copytree(release.folder / "inputs", folder / "inputs")
        shutil.copytree(release.made, folder / "made")
        for script in folder.glob("inputs/**/*.sql"):
            with contextlib.closing(sqlite3.connect(script.with_suffix(".sqlite"))) as database:
                database.executescript(script.read_text())

    def hold(self, graph):
        """Makes Neo4j hold `graph`, unless it still does."""
        if graph in (None, self._graph):
            return
        self._graph = None
        if graph == "empty":
            self.neo4j.clear()
        elif graph.endswith(".cypher"):
            self.neo4j.replace((self.release.folder / "inputs" / graph).read_text())
        else:
            graphs.restore(self.neo4j, (self.release.made / graph).read_text())
        self._graph = graph

    def run(self, call):
        """Returns the Run, and the bytes of each output by its name in made/."""
        self.hold(call.get("graph"))
        shutil.rmtree(self.out, ignore_errors=True)
        self.out.mkdir()
        for target, source in call.get("copy", {}).items():
            shutil.copy(self.folder / source, self.folder / target)
        if "leaves" in call:
            self._graph = None
        with nowhere() as closed:

            def filled(text):
                return text.replace("{neo4j}", self.neo4j.url).replace("{nowhere}", closed)

            env = {"NEO4J_URI": "{neo4j}"} | call.get("env", {})
            run = Starview()(
                *shlex.split(filled(call["run"])),
                stdin=call.get("stdin", ""),
                env={name: filled(value) for name, value in env.items()},
                cwd=self.folder,
                status=None,
            )
        assert run.returncode == 0 or run.stderr, f"a failure must give its reason: {run}"
        assert re.search(call.get("stderr_has", ""), run.stderr), run

        files = sorted(path for path in self.out.rglob("*") if path.is_file())
        here = bytes(self.folder.resolve())  # import.args has absolute paths
        outputs = {
            str(path.relative_to(self.out)): path.read_bytes().replace(here, b"/FOLDER")
            for path in files
        }
        if "." in call["name"]:
            outputs[call["name"]] = run.output
        else:
            assert re.search(call.get("stdout_has", r"\A\Z"), run.stdout), f"{run}\n{run.stdout}"
        if "leaves" in call:
            outputs[call["leaves"]] = graphs.dump(self.neo4j).encode()
        return run, outputs


def interface(starview):
    """By command, the variables and flags that --help lists, and whether a flag takes a value."""
    found = {}
    for command in re.findall(r"^  ([a-z-]+)  ", starview("--help").stdout, re.MULTILINE):
        text = starview(command, "--help").stdout
        lines = re.findall(r"^  (?:(-\w), )?(--[\w-]+)( \S)?", text, re.MULTILINE)
        found[command] = {
            "flags": {flag: bool(value) for *flags, value in lines for flag in flags if flag},
            "variables": dict(re.findall(r"^  (--[\w-]+) .*\[\$(\w+)\]", text, re.MULTILINE)),
        }
    return found
