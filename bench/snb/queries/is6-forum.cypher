// parameters: {"message": 68719481815}
MATCH (:Message {id: $message})-[:REPLY_OF*0..]->()<-[:CONTAINER_OF]-(forum)-[:HAS_MODERATOR]->(p)
RETURN forum.id, forum.title, p.id, p.firstName, p.lastName
