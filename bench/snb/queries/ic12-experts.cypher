// parameters: {"person": 4398046511333, "class": "Artist"}
MATCH (:TagClass {name: $class})<-[:IS_SUBCLASS_OF*0..]-()<-[:HAS_TYPE]-(tag)
WITH collect(tag) AS wanted
MATCH (:Person {id: $person})-[:KNOWS]-(friend)<-[:HAS_CREATOR]-(reply:Comment)-[:REPLY_OF]->(:Post)
  -[:HAS_TAG]->(tag)
WHERE tag IN wanted
WITH friend, collect(DISTINCT tag.name) AS tags, count(DISTINCT reply) AS replies
RETURN friend.id AS id, friend.firstName, friend.lastName, tags, replies
ORDER BY replies DESC, id LIMIT 20
