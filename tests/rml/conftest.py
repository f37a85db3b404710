"""The fixtures of the tests of `starview rml`."""

import pytest

from support import postgres
from support.rml import Workshop, sqlite


@pytest.fixture
def shop(starview, tmp_path):
    return Workshop(starview, tmp_path)


@pytest.fixture(scope="session")
def postgresql():
    with postgres.running() as server:
        yield server


@pytest.fixture(params=["SQLite", "PostgreSQL"])
def database(request, tmp_path):
    """A function that fills a database of each kind with a script, and returns its --db."""
    if request.param == "SQLite":
        return lambda script: sqlite(tmp_path / "data.db", script)
    return request.getfixturevalue("postgresql").replace
