MATCH (p:Person)
WITH p, COUNT { (p)-[:KNOWS]-() } AS friends
ORDER BY friends DESC, p.id LIMIT 10
RETURN p.id, p.lastName, friends
