// parameters: {"person": 4398046511333, "tag": "Carl_Gustaf_Emil_Mannerheim"}
MATCH (p:Person {id: $person})-[:KNOWS*1..2]-(friend)
WHERE friend <> p
WITH collect(DISTINCT friend) AS friends
MATCH (given:Tag {name: $tag})<-[:HAS_TAG]-(post:Post)-[:HAS_CREATOR]->(author)
WHERE author IN friends
UNWIND [(post)-[:HAS_TAG]->(other) WHERE other <> given | other.name] AS name
RETURN name, count(*) AS posts
ORDER BY posts DESC, name LIMIT 10
