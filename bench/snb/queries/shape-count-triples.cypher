CALL () {
  MATCH (n) RETURN sum(size(labels(n)) + size(keys(n))) AS count
  UNION ALL
  MATCH (p:Person) RETURN sum(size(p.email) + size(p.speaks) - 2) AS count
  UNION ALL
  MATCH ()-[r]->() RETURN count(r) AS count
  UNION ALL
  MATCH ()-[r:KNOWS|LIKES|HAS_MEMBER|STUDY_AT|WORK_AT]->() RETURN sum(size(keys(r))) AS count
}
RETURN sum(count)
