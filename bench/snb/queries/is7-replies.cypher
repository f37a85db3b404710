// parameters: {"message": 343597390826}
MATCH (poster)<-[:HAS_CREATOR]-(:Message {id: $message})<-[:REPLY_OF]-(reply)-[:HAS_CREATOR]->(author)
RETURN reply.id, reply.content, reply.creationDate AS created, author.id AS authorId,
  author.firstName, author.lastName, EXISTS { (author)-[:KNOWS]-(poster) }
ORDER BY created DESC, authorId
