// parameters: {"person": 4398046511333, "after": "2010-11-01T00:00:00Z"}
MATCH (p:Person {id: $person})-[:KNOWS*1..2]-(friend)
WHERE friend <> p
WITH DISTINCT friend, datetime($after) AS after
MATCH (friend)<-[membership:HAS_MEMBER]-(forum)
WHERE membership.joinDate > after
WITH forum, collect(friend) AS members
WITH forum,
  COUNT { (forum)-[:CONTAINER_OF]->()-[:HAS_CREATOR]->(author) WHERE author IN members } AS posts
ORDER BY posts DESC, forum.id LIMIT 20
RETURN forum.title, posts
