"""A view, with what each query cost and what the same query gives on its export."""

import re
from dataclasses import dataclass

from support import configs, rdf
from support.compare import assert_same


@dataclass
class Answer:
    rows: list
    messages: str
    requests: int
    rows_fetched: int  # As Neo4j sent them: a packed row counts once
    db_hits: int


class ProfiledView:
    """The graph as it is now, under a configuration's text or none."""

    def __init__(self, starview, neo4j, folder, config=None, model="star"):
        options = configs.config_options(folder, config) if config else ()
        self.program = starview.using("--endpoint", neo4j.url, "--model", model, *options)
        self.program("materialize", "-o", folder / "export.nt")
        self.export = starview.using("--data", folder / "export.nt", "--model", model)
        self.rdf12 = model == "rdf12"

    def ask(self, query, *options):
        """Runs a SELECT or an ASK, and checks that the export gives the same answer."""
        text = configs.PREFIXES + query
        run = self.program("query", "--format", "json", "--profile", *options, stdin=text)
        rows = rdf.parse_results(run.output, "json", self.rdf12)
        assert_same(rows, self.export.select(text), ordered="ORDER BY" in query)
        costs = re.search(r"requests=(\d+) rows_fetched=(\d+) db_hits=(\d+)", run.stderr)
        return Answer(rows, run.stderr, *map(int, costs.groups()))

    def explain(self, query, *options):
        return self.program("query", "--explain", *options, stdin=configs.PREFIXES + query).stdout
