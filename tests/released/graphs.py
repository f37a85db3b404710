"""Dumps a database and restores it, without starview.

A dump has a line of JSON for each constraint, index, node and edge. Values are in the typed JSON of
the Query API. Nodes are sorted, and an edge names its ends by their places, so no id is in it.
"""

import json
import urllib.request

from law.graphs import quote

TYPED = "application/vnd.neo4j.query"
SCHEMA = "name, labelsOrTypes, properties, createStatement"


def _text(item):
    return json.dumps(item, ensure_ascii=False, sort_keys=True)


def _typed_rows(neo4j, statement):
    """The rows, in which only the values inside of a list or a map keep their `$type`."""
    body = json.dumps({"statement": statement}).encode()
    headers = {"Content-Type": "application/json", "Accept": TYPED}
    request = urllib.request.Request(f"{neo4j.url}/db/neo4j/query/v2", body, headers)
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as response:
        rows = json.load(response)["data"]["values"]
    return [[cell["_value"] for cell in row] for row in rows]


def dump(neo4j):
    own = "type, owningConstraint WHERE type <> 'LOOKUP' AND owningConstraint IS NULL"
    schema = [
        {kind: name, "on": labels, "keys": keys, "create": create}
        for kind, listing in (
            ("constraint", f"SHOW CONSTRAINTS YIELD {SCHEMA}"),
            ("index", f"SHOW INDEXES YIELD {SCHEMA}, {own} RETURN {SCHEMA}"),
        )
        for name, labels, keys, create in sorted(neo4j.cypher(listing))
    ]
    nodes = {
        id: {"labels": sorted(label["_value"] for label in labels), "properties": properties}
        for id, labels, properties in _typed_rows(
            neo4j, "MATCH (n) RETURN elementId(n), labels(n), properties(n)"
        )
    }
    places = {id: place for place, id in enumerate(sorted(nodes, key=lambda id: _text(nodes[id])))}
    edges = [
        {"edge": kind, "from": places[source], "to": places[target], "properties": properties}
        for source, kind, target, properties in _typed_rows(
            neo4j, "MATCH (a)-[r]->(b) RETURN elementId(a), type(r), elementId(b), properties(r)"
        )
    ]
    numbered = [{"node": place} | nodes[id] for id, place in places.items()]
    lines = [*map(_text, schema + numbered), *sorted(map(_text, edges))]
    return "".join(f"{line}\n" for line in lines)


def _items(text):
    return [json.loads(line) for line in text.split("\n") if line]


def content(text):
    """The lines of a dump, less the parts that Neo4j words: its Cypher, and names of indexes."""
    worded = {"create", "index"}
    return sorted(_text({key: item[key] for key in item.keys() - worded}) for item in _items(text))


def restore(neo4j, text):
    neo4j.clear()
    patterns, parameters = [], {}
    for number, item in enumerate(_items(text)):
        if "create" in item:
            neo4j.cypher(item["create"])
            continue
        parameters[f"p{number}"] = {"$type": "Map", "_value": item["properties"]}
        if "node" in item:
            labels = "".join(f":{quote(label)}" for label in item["labels"])
            patterns.append(f"(n{item['node']}{labels} $p{number})")
        else:
            patterns.append(
                f"(n{item['from']})-[:{quote(item['edge'])} $p{number}]->(n{item['to']})"
            )
    neo4j.request(f"CREATE {', '.join(patterns)}", parameters, typed=True)
    neo4j.await_indexes()
    assert content(dump(neo4j)) == content(text), "the graph is not restored exactly"
