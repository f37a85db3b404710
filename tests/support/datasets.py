"""Loads the public graphs, each in place of what the database held."""

import csv
from collections import defaultdict

from support.paths import DATA

CSV_TYPES = {"string": str, "int": int, "double": float}


def load_movies(neo4j):
    neo4j.replace((DATA / "movies/movies.cypher").read_text())


def read_air_routes(part):
    """The "nodes" or the "edges": for each, its `~` columns and its typed `properties`."""
    with open(DATA / f"air-routes/air-routes-latest-{part}.csv", encoding="utf-8") as file:
        for row in csv.DictReader(file):
            record = {"properties": {}}
            for column, text in row.items():
                if column.startswith("~"):
                    record[column[1:]] = text
                elif text:
                    key, kind = column.split(":")
                    record["properties"][key] = CSV_TYPES[kind](text)
            yield record


def load_air_routes(neo4j):
    """Labels airport, country, continent and version; edges route and contains.

    An airport's code is unique, and so indexed. Returns Neo4j's id for each id of the files.
    """
    neo4j.replace("CREATE CONSTRAINT FOR (a:airport) REQUIRE a.code IS UNIQUE")
    ids = {}
    for label, nodes in _by_label(read_air_routes("nodes")):
        create = f"UNWIND $nodes AS row CREATE (n:{label}) SET n = row.properties"
        ids.update(neo4j.cypher(f"{create} RETURN row.id, id(n)", nodes=nodes))
    for label, edges in _by_label(read_air_routes("edges")):
        neo4j.cypher(
            "UNWIND $edges AS row MATCH (a) WHERE id(a) = row[0] "
            "MATCH (b) WHERE id(b) = row[1] "
            f"CREATE (a)-[r:{label}]->(b) SET r = row[2]",
            edges=[[ids[edge["from"]], ids[edge["to"]], edge["properties"]] for edge in edges],
        )
    return ids


def _by_label(records):
    groups = defaultdict(list)
    for record in records:
        groups[record["label"]].append(record)
    return groups.items()
