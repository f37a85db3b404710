// parameters: {"from": "2010-06-01T00:00:00Z", "to": "2010-06-02T00:00:00Z"}
MATCH (m:Message)
WHERE datetime($from) <= m.creationDate < datetime($to)
RETURN m.id, m.creationDate
