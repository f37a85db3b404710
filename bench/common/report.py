"""Figures as Markdown on standard output, and progress on standard error."""

import os
import re
import sys
from pathlib import Path


def note(text):
    print(text, file=sys.stderr, flush=True)


def machine():
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    cores = len(os.sched_getaffinity(0))
    return f"{cores} cores of {model[1] if model else os.uname().machine}, {memory:.0f} GB"


def duration(seconds):
    return f"{seconds * 1000:.1f} ms" if seconds < 1 else f"{seconds:.2f} s"


class Table:
    """Prints each row as it is measured. The first column is a name and the others are figures."""

    def __init__(self, *headings):
        self.widths = [36, *(max(len(heading), 9) for heading in headings[1:])]
        print()
        self.row(*headings)
        self.row("-" * self.widths[0], *("-" * (width - 1) + ":" for width in self.widths[1:]))

    def row(self, name, *figures):
        cells = [name.ljust(self.widths[0])]
        cells += [f"{cell:>{width}}" for cell, width in zip(figures, self.widths[1:], strict=True)]
        print(f"| {' | '.join(cells)} |", flush=True)


def target(what, figure, most=None, least=None):
    """Prints a figure beside the bound that it should keep."""
    met = figure <= most if least is None else figure >= least
    bound = f"at most {most}" if least is None else f"at least {least}"
    print(f"\n{what}: {figure:.2f} ({'meets' if met else 'misses'} the target of {bound})")
