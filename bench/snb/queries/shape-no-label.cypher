MATCH (p:Person)
RETURN p.gender, count(*)
