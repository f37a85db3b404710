// parameters: {"person": 4398046511333}
MATCH (p:Person {id: $person})
UNWIND [label IN labels(p) | ['type', label]] + [key IN keys(p) | [key, p[key]]]
  + [(p)-[r]->(other) | [type(r), other.id]] AS pair
UNWIND pair[1] AS value
RETURN pair[0], value
