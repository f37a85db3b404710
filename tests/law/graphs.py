"""Small property graphs, as Cypher."""

from dataclasses import dataclass

NODE_BASE = "http://example.org/key/"

# Values as Cypher writes them, by type: first those that any database has, then the awkward ones.
VALUES = {
    "integer": (
        ["1", "1999", "0", "2", "3", "7", "-4", "300"],
        ["9007199254740992", "9007199254740993", "9223372036854775807", "-9223372036854775808"],
    ),
    "float": (
        ["1.0", "2.0", "0.5", "2.5", "-1.5", "7.25"],
        ["0.0", "-0.0", "0.0/0.0", "1.0/0.0", "-1.0/0.0", "0.1", "1e300", "9007199254740992.0"],
    ),
    "string": (
        ["'a'", "'ab'", "'Abc'", "'b'", "'ba'", "'Alice Smith'"],
        ["''", "'1'", "'true'", "'2020-01-01'", "'é'", "'Straße'", "'😀'", "'ｚ'", "' a '"]
        + [r"'it\'s \"`\\'", r"'a\nb'", r"'a\n'", r"'a\u0000'", "'Person'", "'a.*'"],
    ),
    "boolean": (["true", "false"], []),
    "date": (
        ["date('2020-01-01')", "date('2020-02-29')", "date('1999-12-31')"],
        ["date('-0044-03-15')", "date('+12345-01-01')"],
    ),
    "datetime": (
        ["datetime('2020-01-01T12:00Z')", "datetime('2021-06-01T08:30:15+02:00')"],
        [
            "datetime('2020-01-01T13:00+01:00')",
            "datetime('2020-01-01T13:00[Europe/Paris]')",
            "datetime('2020-01-01T12:00[Europe/London]')",
            "datetime('2019-12-31T23:59:59.999999999-05:30')",
            "datetime('1800-01-01T00:00[Europe/Paris]')",
        ],
    ),
    "local datetime": (
        ["localdatetime('2020-01-01T12:00')", "localdatetime('1999-12-31T23:59:59')"],
        ["localdatetime('2020-01-01T00:00:00.000000001')"],
    ),
    "time": (["time('12:00Z')", "time('08:15:30+02:00')"], ["time('13:00+01:00')"]),
    "local time": (["localtime('12:00')", "localtime('00:00')"], ["localtime('23:59:59.5')"]),
    "duration": (
        ["duration('P1D')", "duration('PT1H30M')", "duration('P1Y2M')"],
        ["duration('PT0S')", "duration('PT36H')", "duration('-PT0.5S')", "duration('P1M-1D')"]
        + ["duration('PT24H')"],
    ),
    "point": (["point({x: 1, y: 2})", "point({x: 0.5, y: -2})"], []),
    "place": (["point({longitude: 4.9, latitude: 52.4, height: 2})"], []),
    "link": (
        ["'http://example.org/elsewhere'", f"'{NODE_BASE}1'", f"'{NODE_BASE}uri2'"],
        ["'no IRI'", "'http://example.org/Person'", "'http://example.org/node/0'"],
    ),
    "bytes": (["$bytes", "$no_bytes", "[1, 2]"], []),
}

# Cypher has no literal for a byte array.
PARAMETERS = {
    "bytes": {"$type": "Base64", "_value": "AQI="},
    "no_bytes": {"$type": "Base64", "_value": ""},
}

# The first three of each are the common ones.
LABELS = ["Person", "City", "Thing", "Odd `label`", "x__Été", "Hidden"]
EDGE_TYPES = ["KNOWS", "LIKES", "part of", "name", "x__n`ear", "Hidden"]
KEYS = {
    "name": ["string"],
    "age": ["integer"],
    "weight": ["integer", "float"],
    "when": ["date", "datetime", "local datetime", "time", "local time", "duration"],
    "first name": ["string"],
    "x__kéy`": list(VALUES),
    "link": ["link"],
    "Hidden": ["boolean"],
}


def quote(name):
    return "`" + name.replace("`", "``") + "`"


@dataclass
class Graph:
    indexes: list
    create: str  # Returns the ids of the nodes and those of the edges, in the order of creation

    def __str__(self):
        return ";\n".join([*self.indexes, self.create])


class Column:
    """The values of one key in one graph. Few, so that they repeat and join."""

    def __init__(self, random, usual_types, tidy):
        self.random = random
        self.list_share = random.choice([0, 0, 0, 0, 1] if tidy else [0, 0.2, 0.4])
        types = [random.choice(usual_types)]
        if not tidy:
            types += random.sample(["integer", "float", "string"], random.choice([0, 1, 2]))
            types += random.sample(list(VALUES), random.choice([0, 0, 1, 2]))
        self.pools = [self._pool(kind, tidy) for kind in types]

    def _pool(self, kind, tidy):
        plain, awkward = VALUES[kind]
        if tidy:
            return plain
        return [*plain[:2], *(self.random.choice(plain + awkward * 2) for _ in range(3))]

    def value(self):
        pool = self.random.choice(self.pools)
        if "$bytes" in pool or self.random.random() >= self.list_share:
            return self.random.choice(pool)
        return f"[{', '.join(self.random.choices(pool, k=self.random.randint(0, 3)))}]"


def generate(random, tidy):
    """A tidy graph has one type for each key, as most have. The others are awkward throughout."""
    columns = {key: Column(random, types, tidy) for key, types in KEYS.items()}

    def names(choices, count):
        return dict.fromkeys(random.choices(choices, [6, 4, 2, 1, 1, 1], k=count))

    def properties(shares, identity=()):
        pairs = [
            f"{quote(key)}: {column.value()}"
            for (key, column), share in zip(columns.items(), shares, strict=True)
            if random.random() < share
        ]
        return "{" + ", ".join([*pairs, *identity]) + "}"

    nodes = [f"n{number}" for number in range(random.randint(6, 11))]
    parts = []
    for number, node in enumerate(nodes):
        labels = "".join(
            f":{quote(x)}" for x in names(LABELS, random.choice([0, 1, 1, 1, 1, 2, 3]))
        )
        shares = [0.85, 0.7, 0.4, 0.4, 0.2, 0.25, 0.25, 0.15]
        parts.append(f"({node}{labels} {properties(shares, _identity(random, number, tidy))})")

    edges = []
    for number in range(random.randint(12, 22)):
        if not edges or random.random() > 0.15:  # Else parallel to the last one
            source, target, (kind,) = *random.choices(nodes, k=2), names(EDGE_TYPES, 1)
        elif random.random() < 0.3:
            (kind,) = names(EDGE_TYPES, 1)
        edges.append(f"r{number}")
        shares = [0.2, 0.1, 0.7, 0.35, 0.05, 0.15, 0.05, 0.1]
        parts.append(f"({source})-[r{number}:{quote(kind)} {properties(shares)}]->({target})")

    ids = ", ".join(f"[x IN [{', '.join(names)}] | id(x)]" for names in (nodes, edges))
    return Graph(_indexes(random), "CREATE\n  " + ",\n  ".join(parts) + f"\nRETURN {ids}")


def _identity(random, number, tidy):
    """The keys `id` and `uri`, which no two nodes share, as key-based IRIs demand."""
    ids = [f"{number}", f"'{number}'", f"'k é/{number}'"]
    uris = [f"'{NODE_BASE}uri{number}'"]
    if not tidy:
        ids += [f"{number}.0", f"[{number}]", f"'0{number}'", "null"]
        uris += [f"'urn:é:{number}'", f"'no IRI {number}'", f"{number}", "null"]
    return [f"id: {random.choice(ids)}", f"uri: {random.choice(uris)}"]


def _indexes(random):
    """An index changes Neo4j's plan, and with it the code that compares and sorts values."""
    candidates = [
        "CREATE CONSTRAINT FOR (n:Person) REQUIRE n.id IS UNIQUE",
        "CREATE CONSTRAINT FOR (n:City) REQUIRE n.uri IS UNIQUE",
        "CREATE CONSTRAINT FOR (n:Thing) REQUIRE (n.id, n.name) IS UNIQUE",
        "CREATE INDEX FOR (n:Person) ON (n.name)",
        "CREATE INDEX FOR (n:Person) ON (n.age)",
        "CREATE INDEX FOR (n:City) ON (n.when)",
        "CREATE INDEX FOR (n:City) ON (n.age)",
        "CREATE INDEX FOR (n:Thing) ON (n.weight)",
        "CREATE INDEX FOR (n:Person) ON (n.name, n.age)",
        "CREATE TEXT INDEX FOR (n:Person) ON (n.name)",
        "CREATE TEXT INDEX FOR (n:City) ON (n.name)",
        "CREATE INDEX FOR ()-[r:KNOWS]-() ON (r.weight)",
        "CREATE INDEX FOR ()-[r:LIKES]-() ON (r.when)",
        "CREATE INDEX FOR ()-[r:LIKES]-() ON (r.weight, r.when)",
        "CREATE TEXT INDEX FOR ()-[r:KNOWS]-() ON (r.name)",
    ]
    return random.sample(candidates, random.choice([0, 2, 5, 9]))
