// parameters: {"person": 4398046511333}
MATCH (:Person {id: $person})-[knows:KNOWS]-(friend)
RETURN friend.id AS id, friend.firstName, friend.lastName, knows.creationDate AS since
ORDER BY since DESC, id
