"""Where the project, the public suites and the downloaded tools are."""

import functools
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
SUITES = SHARED / "suites"
DATA = SHARED / "data"


def require(folder):
    """Returns a public folder. Without it the test is skipped, or fails under CI=true."""
    if not folder.is_dir():
        notice = f"{folder} is missing, so the tests that read it cannot run"
        if os.environ.get("CI") == "true":
            pytest.fail(notice, pytrace=False)
        pytest.skip(notice)
    return folder


def cases(folder, find, name=str):
    """Parameters for pytest: each of `find(folder)`, under its `name`.

    A missing folder gives one placeholder, which the test's `suites` or `data` fixture reports.
    """
    if not folder.is_dir():
        return [pytest.param(None, id="missing")]
    found = [pytest.param(case, id=name(case)) for case in find(folder)]
    assert found, f"no cases in {folder}"
    return found


def script(name, *arguments):
    """Runs scripts/NAME and returns what it prints."""
    command = [ROOT / "scripts" / name, *map(str, arguments)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


@functools.cache
def fetch(registry, *packages):
    """The folder of a tool from "maven", "npm" or "pypi", which is downloaded on first use."""
    return Path(script("fetch", registry, *packages))
