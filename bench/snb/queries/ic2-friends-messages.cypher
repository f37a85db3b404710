// parameters: {"person": 4398046511333, "until": "2010-10-16T00:00:00Z"}
WITH datetime($until) AS until
MATCH (:Person {id: $person})-[:KNOWS]-(friend)<-[:HAS_CREATOR]-(message)
WHERE message.creationDate <= until
WITH friend, message ORDER BY message.creationDate DESC, message.id LIMIT 20
RETURN friend.id, friend.firstName, friend.lastName, message.id,
  coalesce(message.content, message.imageFile), message.creationDate
