// parameters: {"person": 4398046511333, "start": "2010-06-01T00:00:00Z", "days": 29}
WITH datetime($start) AS start, datetime($start) + duration({days: $days}) AS end
MATCH (:Person {id: $person})-[:KNOWS]-()<-[:HAS_CREATOR]-(post:Post)-[:HAS_TAG]->(tag)
WHERE post.creationDate < end
WITH tag, start, count(*) AS posts, min(post.creationDate) AS first
WHERE first >= start
RETURN tag.name AS name, posts
ORDER BY posts DESC, name LIMIT 10
