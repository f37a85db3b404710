// parameters: {"person": 4398046511333}
MATCH (p:Person {id: $person})-[:IS_LOCATED_IN]->(city)
RETURN p.firstName, p.lastName, p.birthday, p.locationIP, p.browserUsed, city.id, p.gender,
  p.creationDate
