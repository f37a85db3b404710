// parameters: {"name": "Rafael"}
MATCH (p:Person {firstName: $name})
RETURN p.id, p.lastName
