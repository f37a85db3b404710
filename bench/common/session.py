"""One run of bench/run: its options, and the means to time whole processes."""

import math
import os
import shlex
import statistics
import subprocess
import time
from pathlib import Path

from common.report import note
from support.program import Starview

LEAST_ROUNDS = 3


class Disagreement(Exception):
    """Two commands that should do the same work did not, so their times would mean nothing."""


class Session:
    """`folder` is for this run's files, and `cache` for generated data that later runs reuse."""

    def __init__(self, options, program, folder):
        self.options = options
        self.scale = options.scale
        self.program = program
        self.folder = folder
        self.cache = Path(os.environ["STARVIEW_CACHE"]) / "bench"
        self.cache.mkdir(exist_ok=True)
        self.environment = Starview.environment()

    def wants(self, case):
        """Whether --only lets the case with this name run."""
        return not self.options.only or any(text in case for text in self.options.only)

    def run(self, command, stdout=subprocess.DEVNULL):
        """Runs a command, which must succeed."""
        return subprocess.run(
            command, stdin=subprocess.DEVNULL, stdout=stdout, env=self.environment, check=True
        )

    def output(self, command):
        """The bytes that a command writes."""
        return self.run(command, subprocess.PIPE).stdout

    def seconds(self, command):
        """The time from a command's start to its end. A function may stand for a command."""
        start = time.perf_counter()
        if callable(command):
            command()
        else:
            self.run(command)
        return time.perf_counter() - start

    def race(self, *commands):
        """The median seconds of each command. They take turns, after a warm-up of the same kind."""
        if self.options.verbose:
            for command in commands:
                note(repr(command) if callable(command) else shlex.join(map(str, command)))
        self.take_turns(commands, 1, self.options.seconds)
        return self.take_turns(commands, LEAST_ROUNDS, self.options.seconds)

    def take_turns(
        self, commands, least_rounds, least_seconds=0, most_seconds=math.inf, before=None
    ):
        """The median seconds of each command, of rounds in which each runs once.

        No round starts after `most_seconds`. `before` is called ahead of each command, untimed.
        """
        times = [[] for _ in commands]
        turns = list(zip(commands, times, strict=True))
        start, spent = time.monotonic(), 0
        while spent < most_seconds and (len(times[0]) < least_rounds or spent < least_seconds):
            for command, record in turns:
                if before:
                    before()
                record.append(self.seconds(command))
            turns.reverse()  # So that none always runs in the wake of another
            spent = time.monotonic() - start
        return [statistics.median(record) for record in times]

    def peak_megabytes(self, command):
        """The most memory that a command holds. Started directly, it would inherit our own peak."""
        record = self.folder / "peak"
        self.run(["time", "--format", "%M", "--output", record, *command])
        return int(record.read_text()) / 1024
