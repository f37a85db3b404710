// parameters: {"person": 4398046511333, "x": "Algeria", "y": "United_Kingdom", "start": "2010-06-01T00:00:00Z", "days": 150}
MATCH (p:Person {id: $person})-[:KNOWS*1..2]-(friend)
WHERE friend <> p
WITH collect(DISTINCT friend) AS friends, datetime($start) AS start
WITH friends, start, start + duration({days: $days}) AS end
MATCH (country:Country)<-[:IS_LOCATED_IN]-(message)
WHERE country.name IN [$x, $y] AND start <= message.creationDate < end
MATCH (message)-[:HAS_CREATOR]->(friend)
WHERE friend IN friends
WITH friend, count(CASE country.name WHEN $x THEN 1 END) AS xCount,
  count(CASE country.name WHEN $y THEN 1 END) AS yCount
WHERE xCount > 0 AND yCount > 0
MATCH (friend)-[:IS_LOCATED_IN]->()-[:IS_PART_OF]->(home)
WHERE NOT home.name IN [$x, $y]
RETURN friend.id AS id, friend.firstName, friend.lastName, xCount, yCount, xCount + yCount
ORDER BY xCount DESC, id LIMIT 20
