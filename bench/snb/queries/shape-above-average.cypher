MATCH (c:Comment)
WITH avg(c.length) AS mean
MATCH (c:Comment)
WHERE c.length > mean
RETURN count(*)
