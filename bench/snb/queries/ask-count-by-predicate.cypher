CALL () {
  MATCH (n) UNWIND keys(n) AS name
  RETURN name, sum(CASE WHEN name IN ['email', 'speaks'] THEN size(n[name]) ELSE 1 END) AS count
  UNION ALL
  MATCH (n) WITH sum(size(labels(n))) AS count RETURN 'type' AS name, count
  UNION ALL
  MATCH ()-[r]->() RETURN type(r) AS name, count(*) AS count
  UNION ALL
  MATCH ()-[r:KNOWS|LIKES|HAS_MEMBER|STUDY_AT|WORK_AT]->() UNWIND keys(r) AS name
  RETURN name, count(*) AS count
}
RETURN name, sum(count)
