// parameters: {"person": 4398046511333}
MATCH (:Person {id: $person})<-[:HAS_CREATOR]-(message)
WITH message ORDER BY message.creationDate DESC, message.id DESC LIMIT 10
MATCH (message)-[:REPLY_OF*0..]->(post:Post)-[:HAS_CREATOR]->(author)
RETURN message.id AS id, coalesce(message.content, message.imageFile),
  message.creationDate AS created, post.id, author.id, author.firstName, author.lastName
ORDER BY created DESC, id DESC
