"""What starview knows about a world's database: nothing, the truth, or what was once true."""

import contextlib
import shutil
import tempfile
from random import Random

from law import graphs
from law.graphs import PARAMETERS

NONE, CURRENT, OUTDATED = "no survey", "current survey", "outdated survey"

# Five, since a world's model comes round after seven.
STATES = [CURRENT, NONE, OUTDATED, CURRENT, OUTDATED]


class Knowledge:
    """Wraps the creation of a world's graph, and takes the survey before or after it."""

    def __init__(self, seed, graph, neo4j, url, starview):
        self.seed = seed
        self.graph = graph
        self.state = STATES[seed % len(STATES)]
        self.neo4j = neo4j
        self.url = url
        self.program = starview.keeping_surveys()
        self.stored = []

    def __enter__(self):
        if self.state == OUTDATED:
            self._create_earlier_graph()
            self._survey()
        return self

    def __exit__(self, failure, *_):
        if self.state == CURRENT and not failure:
            self._survey()

    def _create_earlier_graph(self):
        """Either another graph, a tidy one, of which a survey says much. Other labels, keys, types
        of values, lists, parallel edges, loops and dropped indexes then make each kind of fact
        false. Or the world's own with a part missing, so that most facts still hold."""
        random = Random(f"before world {self.seed}")
        is_own = random.random() < 0.6
        graph = self.graph if is_own else graphs.generate(random, tidy=True)
        self.neo4j.clear()
        reply = self.neo4j.request(graph.create, PARAMETERS, typed=True)
        [[nodes, edges]] = reply["data"]["values"]
        if is_own:
            self.neo4j.cypher(
                "CALL () { MATCH ()-[r]->() WHERE id(r) IN $edges DELETE r } "
                "MATCH (n) WHERE id(n) IN $nodes DETACH DELETE n",
                nodes=random.sample(nodes, len(nodes) // 3),
                edges=random.sample(edges, len(edges) // 4),
            )
        self.neo4j.run_script(";\n".join(graph.indexes))
        self.neo4j.await_indexes()

    def _survey(self):
        self.program("survey", "--endpoint", self.url)
        self.stored = [file.read_bytes() for file in self.program.surveys()]
        assert self.stored

    @contextlib.contextmanager
    def lent_to(self, program, is_first):
        """`program` with the survey. If `is_first`, no query has yet found that it is outdated."""
        if self.state != OUTDATED or not is_first:
            yield program.keeping_surveys(self.program.cache)
            return
        with tempfile.TemporaryDirectory() as folder:
            shutil.copytree(self.program.cache, folder, dirs_exist_ok=True)
            borrower = program.keeping_surveys(folder)
            borrower.surveys()[0].write_bytes(self.stored[0])
            yield borrower

    def is_still_trusted(self):
        """A query that finds the survey outdated says so in its file."""
        return [file.read_bytes() for file in self.program.surveys()] == self.stored
