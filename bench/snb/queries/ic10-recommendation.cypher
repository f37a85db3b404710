// parameters: {"person": 4398046511333, "month": 5}
MATCH (p:Person {id: $person})-[:KNOWS*2]-(candidate)
WITH DISTINCT p, candidate
WITH p, candidate, candidate.birthday AS born
WHERE (born.month = $month AND born.day >= 21 OR born.month = $month % 12 + 1 AND born.day < 22)
  AND candidate <> p AND NOT (p)-[:KNOWS]-(candidate)
CALL (p, candidate) {
  MATCH (candidate)<-[:HAS_CREATOR]-(post:Post)
  RETURN sum(CASE WHEN (post)-[:HAS_TAG]->()<-[:HAS_INTEREST]-(p) THEN 1 ELSE -1 END) AS score
}
MATCH (candidate)-[:IS_LOCATED_IN]->(city)
RETURN candidate.id AS id, candidate.firstName, candidate.lastName, score, candidate.gender, city.name
ORDER BY score DESC, id LIMIT 10
