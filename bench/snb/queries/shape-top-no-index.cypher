MATCH (c:Comment)
RETURN c.id AS id, c.length AS length
ORDER BY length DESC, id LIMIT 10
