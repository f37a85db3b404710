// db.propertyKeys() answers another question: it also lists the keys that nothing has any more.
RETURN 'type' AS name
UNION
CALL db.relationshipTypes() YIELD relationshipType AS name RETURN name
UNION
MATCH (n) WITH DISTINCT keys(n) AS names UNWIND names AS name RETURN name
UNION
MATCH ()-[r:KNOWS|LIKES|HAS_MEMBER|STUDY_AT|WORK_AT]->()
WITH DISTINCT keys(r) AS names UNWIND names AS name RETURN name
