// parameters: {"person": 4398046511333, "firstName": "John"}
MATCH path = (p:Person {id: $person})-[:KNOWS*1..3]-(friend)
WHERE friend.firstName = $firstName AND friend <> p
WITH friend, min(length(path)) AS distance
ORDER BY distance, friend.lastName, friend.id LIMIT 20
MATCH (friend)-[:IS_LOCATED_IN]->(city)
RETURN friend.id AS id, friend.lastName AS lastName, distance, friend.birthday, friend.creationDate,
  friend.gender, friend.browserUsed, friend.locationIP, friend.email, friend.speaks, city.name,
  [(friend)-[s:STUDY_AT]->(o)-[:IS_LOCATED_IN]->(at) | o.name + ' ' + s.classYear + ' ' + at.name],
  [(friend)-[w:WORK_AT]->(o)-[:IS_LOCATED_IN]->(at) | o.name + ' ' + w.workFrom + ' ' + at.name]
ORDER BY distance, lastName, id
