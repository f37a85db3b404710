"""Runs the examples of the manual, and compares their output with what the pages show.

A `cypher` block is sent to Neo4j. An `sh` block is run with its output on a terminal, and a block
that directly follows it is that output: the same text or, for `turtle`, the same graph. A block
after `<!-- not run: REASON -->` is skipped.
"""

import contextlib
import os
import pty
import re
import shlex
import subprocess
from dataclasses import dataclass

import pytest

from support import rdf
from support.compare import assert_same
from support.paths import ROOT
from support.serving import serving

# Each page, and the script that loads the graph that it starts with.
PAGES = {
    "README.md": "examples/graph.cypher",
    "docs/tutorial.md": None,
    "docs/models.md": None,
    "docs/loading.md": None,
    "docs/survey.md": "examples/graph.cypher",
    "docs/exporting.md": "examples/graph.cypher",
}

BLOCK = re.compile(r"^(<!-- not run: .* -->\n+)?```(\w*)\n((?s:.*?))^```\n", re.MULTILINE)
DEFAULT_ENDPOINT = "http://localhost:7474"
DEFAULT_BOLT = "neo4j://localhost:7687"
DEFAULT_SERVER = "http://127.0.0.1:7878"


@dataclass
class Step:
    language: str
    code: str
    output_language: str = ""
    output: str | None = None


def steps(page):
    found, command_end = [], None
    for block in BLOCK.finditer(page):
        skipped, language, code = block.groups()
        follows_command = command_end and not page[command_end : block.start()].strip()
        command_end = None
        if follows_command and language not in ("sh", "cypher"):
            found[-1].output_language, found[-1].output = language, code
        elif language in ("sh", "cypher") and not skipped:
            found.append(Step(language, code))
            command_end = block.end() if language == "sh" else None
    return found


def run_on_terminal(code, folder, environment):
    ours, theirs = pty.openpty()
    with subprocess.Popen(
        ["bash", "-e", "-o", "pipefail", "-c", code],
        stdin=subprocess.DEVNULL,
        stdout=theirs,
        cwd=folder,
        env=environment,
    ) as shell:
        os.close(theirs)
        output = b""
        # A terminal whose other end is closed gives an error, not an empty read.
        with open(ours, "rb", buffering=0) as terminal, contextlib.suppress(OSError):
            while piece := terminal.read(65536):
                output += piece
    assert shell.returncode == 0, code
    return output.decode().replace("\r", "")


def read_turtle(text, rdf12):
    """The graph, with blank nodes for singleton properties, whose ids differ from run to run."""

    def loosen(term):
        is_singleton = isinstance(term, rdf.Iri) and re.search(r"#\d+$", term.value)
        return rdf.Blank(term.value) if is_singleton else term

    return [tuple(map(loosen, triple)) for triple in rdf.parse_graph(text, "ttl", rdf12)]


def compare(step, output):
    if step.output_language == "turtle":
        prefixes = "".join(re.findall(r"^(?:@prefix|PREFIX) .*\n", output, re.MULTILINE))
        rdf12 = "rdf12" in step.code
        assert_same(read_turtle(output, rdf12), read_turtle(prefixes + step.output, rdf12))
    elif step.output is not None:
        assert re.sub(r" +$", "", output, flags=re.MULTILINE) == step.output, step.code


@pytest.mark.parametrize(("page", "graph"), PAGES.items(), ids=PAGES)
def test_the_commands_print_what_the_page_shows(starview, neo4j, tmp_path, page, graph):
    neo4j.replace((ROOT / graph).read_text() if graph else "")
    for name in ("conf", "examples"):
        (tmp_path / name).symlink_to(ROOT / name)
    (tmp_path / "build").symlink_to(starview.path.parent)
    path = f"{starview.path.parent}:{os.environ['PATH']}"
    is_over_bolt = DEFAULT_BOLT in (ROOT / page).read_text()
    url = neo4j.bolt_url.replace("bolt", "neo4j") if is_over_bolt else neo4j.url
    settings = {"NEO4J_URI": url, "PATH": path}
    addresses = {DEFAULT_ENDPOINT: neo4j.url, DEFAULT_BOLT: neo4j.bolt_url}

    examples = steps((ROOT / page).read_text())
    assert any(step.output for step in examples)
    with contextlib.ExitStack() as stack:
        stack.enter_context(contextlib.chdir(tmp_path))
        for step in examples:
            code = step.code
            for default, address in addresses.items():
                code = code.replace(default, address)
            assert not re.search(r":7474|:7687|:7878", code), (
                "only the test's own servers are asked"
            )
            if step.language == "cypher":
                neo4j.run_script(code)
                neo4j.await_indexes()
            elif re.match(r"(build/)?starview serve", code):
                server = serving(starview, *shlex.split(code)[2:], env=settings)
                addresses[DEFAULT_SERVER] = stack.enter_context(server).url
            else:
                compare(step, run_on_terminal(code, tmp_path, starview.environment(settings)))
