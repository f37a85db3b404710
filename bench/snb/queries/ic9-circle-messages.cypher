// parameters: {"person": 4398046511333, "before": "2010-11-16T00:00:00Z"}
MATCH (p:Person {id: $person})-[:KNOWS*1..2]-(friend)
WHERE friend <> p
WITH DISTINCT friend, datetime($before) AS before
MATCH (friend)<-[:HAS_CREATOR]-(message)
WHERE message.creationDate < before
WITH friend, message ORDER BY message.creationDate DESC, message.id LIMIT 20
RETURN friend.id, friend.firstName, friend.lastName, message.id,
  coalesce(message.content, message.imageFile), message.creationDate
