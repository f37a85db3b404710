"""The suite's queries. Each is two files in queries/: NAME.rq, and NAME.cypher for the same answer.

The SPARQL uses the prefixes of `starview init`. The Cypher has the same columns in the same order,
and may give its parameters as JSON in a line that starts with `// parameters:`.
"""

import json
import re
from dataclasses import dataclass
from pathlib import Path

FOLDER = Path(__file__).with_name("queries")
GROUPS = {"is": "Short reads", "ic": "Complex reads", "ask": "First questions", "shape": "Shapes"}


@dataclass(frozen=True)
class Case:
    name: str
    path: Path  # Of the SPARQL
    ordered: bool  # Whether the outermost query has an ORDER BY, which must then leave no ties
    cypher: str
    parameters: dict

    @property
    def group(self):
        return GROUPS.get(re.match("[a-z]*", self.name)[0], "Others")


def read(path):
    sparql = re.sub(r"(?m)^\s*#.*", "", path.read_text(encoding="utf-8"))
    cypher = path.with_suffix(".cypher").read_text(encoding="utf-8")
    parameters = re.search(r"(?m)^// parameters:(.*)", cypher)
    return Case(
        name=path.stem,
        path=path,
        ordered=bool(re.search(r"(?i)\bORDER\s+BY\b", sparql.rpartition("}")[2])),
        cypher=re.sub(r"(?m)^//.*\n", "", cypher).strip(),
        parameters=json.loads(parameters[1]) if parameters else {},
    )


def read_all():
    """In the order of GROUPS, and with ic2 before ic10."""

    def place(case):
        padded = re.sub(r"\d+", lambda digits: digits[0].zfill(3), case.name)
        return [*GROUPS.values(), "Others"].index(case.group), padded

    return sorted(map(read, FOLDER.glob("*.rq")), key=place)
