MATCH (n)
WITH labels(n) AS labels, count(*) AS nodes
UNWIND labels AS label
RETURN label, sum(nodes) AS count
ORDER BY count DESC, label
