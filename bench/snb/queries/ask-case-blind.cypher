// parameters: {"text": "wolfgang"}
MATCH (tag:Tag)
WHERE toLower(tag.name) CONTAINS $text
RETURN tag.id, tag.name
