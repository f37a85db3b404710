// parameters: {"person": 4398046511333}
MATCH (p:Person {id: $person})
RETURN p.firstName, p.lastName, p.birthday, p.gender
