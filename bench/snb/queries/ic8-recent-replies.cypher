// parameters: {"person": 4398046511333}
MATCH (:Person {id: $person})<-[:HAS_CREATOR]-()<-[:REPLY_OF]-(reply)-[:HAS_CREATOR]->(author)
WITH reply, author ORDER BY reply.creationDate DESC, reply.id LIMIT 20
RETURN author.id, author.firstName, author.lastName, reply.creationDate, reply.id, reply.content
