// parameters: {"message": 343597390826}
MATCH (:Message {id: $message})-[:HAS_CREATOR]->(author)
RETURN author.id, author.firstName, author.lastName
