MATCH (p:Person)
WHERE NOT (p)<-[:HAS_CREATOR]-()
RETURN p.id, p.firstName
