"""Runs the program under test."""

import contextlib
import os
import shlex
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

from support import rdf
from support.paths import ROOT

# The sanitizers exit with 1 by default, which a test would take for an orderly failure.
SANITIZER_STATUS = 99

# The program keeps its surveys in the last of these. The first lasts as long as this process.
_caches = [tempfile.TemporaryDirectory(prefix="starview-cache-")]


@contextlib.contextmanager
def fresh_cache():
    """In the block, the program starts with no survey. Each test and each module has one."""
    _caches.append(tempfile.TemporaryDirectory(prefix="starview-cache-"))
    try:
        yield
    finally:
        _caches.pop().cleanup()


@dataclass
class Run:
    """A finished run. `stdout` and `stderr` are text with line ends as written."""

    command: list
    returncode: int
    output: bytes
    stderr: str

    @property
    def stdout(self):
        return self.output.decode()

    def __str__(self):
        return f"{shlex.join(self.command)}\nexited with {self.returncode}:\n{self.stderr}"


class Starview:
    """The program at $STARVIEW, or else build/starview, with `options` after each command."""

    replacements: ClassVar = {}  # For whole arguments

    def __init__(self, *options, cache=None):
        self.path = Path(os.environ.get("STARVIEW", ROOT / "build/starview")).resolve()
        self.options = [str(option) for option in options]
        self.kept_cache = cache

    def using(self, *options):
        """The same program with more options, such as `--endpoint URL`."""
        return Starview(*self.options, *options, cache=self.kept_cache)

    def keeping_surveys(self, folder=None):
        """The same program with a cache that it keeps from test to test: `folder`, or a new one."""
        cache = folder or tempfile.mkdtemp(dir=_caches[0].name)
        return Starview(*self.options, cache=cache)

    @property
    def cache(self):
        """The program's XDG_CACHE_HOME."""
        return Path(self.kept_cache or _caches[-1].name)

    def surveys(self):
        """The files in which the program has stored surveys."""
        return sorted(self.cache.glob("starview/surveys/*"))

    def command(self, *arguments):
        words = [word if isinstance(word, str) else str(word) for word in arguments]
        words = [str(self.path), *words[:1], *self.options, *words[1:]]
        return [self.replacements.get(word, word) for word in words]

    @staticmethod
    def environment(extra=None):
        """This process's environment, less what could point the program at another server."""
        kept = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith("NEO4J_") and not name.lower().endswith("_proxy")
        }
        status = f"exitcode={SANITIZER_STATUS}"
        sanitizers = {f"{name}_OPTIONS": status for name in ("ASAN", "UBSAN", "TSAN")}
        return sanitizers | kept | {"XDG_CACHE_HOME": _caches[-1].name} | (extra or {})

    def _environment(self, extra):
        return self.environment({"XDG_CACHE_HOME": str(self.cache)} | (extra or {}))

    def __call__(self, *arguments, stdin=b"", status=0, env=None, cwd=None, timeout=120):
        """Runs to the end and checks the exit status; `status=None` allows 0, 1 and 2."""
        command = self.command(*arguments)
        done = subprocess.run(
            command,
            input=stdin.encode() if isinstance(stdin, str) else stdin,
            capture_output=True,
            env=self._environment(env),
            cwd=cwd,
            timeout=timeout,
        )
        run = Run(command, done.returncode, done.stdout, done.stderr.decode(errors="replace"))
        assert run.returncode in ((0, 1, 2) if status is None else (status,)), str(run)
        return run

    def start(self, *arguments, env=None, **popen):
        """Starts the program and returns its Popen. The caller must end it."""
        popen.setdefault("stdin", subprocess.DEVNULL)
        return subprocess.Popen(self.command(*arguments), env=self._environment(env), **popen)

    def select(self, query, *options):
        """The solutions of a SELECT, as dictionaries of terms, or the truth of an ASK."""
        run = self("query", "--format", "json", *options, stdin=query)
        return rdf.parse_results(run.output, "json", self._is_rdf12(options))

    def construct(self, query, *options):
        """The triples of a CONSTRUCT or a DESCRIBE."""
        run = self("query", "--format", "nt", *options, stdin=query)
        return rdf.parse_graph(run.output, "nt", self._is_rdf12(options))

    def materialize(self, *options):
        """The triples of the view, as written: a repeated one is repeated."""
        return rdf.parse_graph(self("materialize", *options).output, "nt", self._is_rdf12(options))

    def _is_rdf12(self, options):
        return not {"rdf12", "--model=rdf12"}.isdisjoint([*self.options, *options])
