// parameters: {"person": 4398046511333}
MATCH (p:Person {id: $person})<-[:HAS_CREATOR]-(message)<-[like:LIKES]-(liker)
WITH p, liker, message, like.creationDate AS liked ORDER BY liked DESC, message.id
WITH p, liker, max(liked) AS liked, collect(message)[0] AS message
ORDER BY liked DESC, liker.id LIMIT 20
RETURN liker.id, liker.firstName, liker.lastName, liked, message.id,
  coalesce(message.content, message.imageFile),
  duration.inSeconds(message.creationDate, liked).minutes, NOT EXISTS { (liker)-[:KNOWS]-(p) }
