// parameters: {"person": 4398046511333, "country": "India", "year": 2011}
MATCH (p:Person {id: $person})-[:KNOWS*1..2]-(friend)
WHERE friend <> p
WITH DISTINCT friend
MATCH (friend)-[job:WORK_AT]->(company)-[:IS_LOCATED_IN]->({name: $country})
WHERE job.workFrom < $year
RETURN friend.id AS id, friend.firstName, friend.lastName, company.name AS name, job.workFrom AS year
ORDER BY year, id, name DESC LIMIT 10
