MATCH (post:Post)
WHERE post.creationDate IS NOT NULL
RETURN post.creationDate.year AS year, post.creationDate.month AS month, count(*)
ORDER BY year, month
