MATCH (place:Place)
MATCH (tag:Tag {name: place.name})
RETURN place.name, tag.id, place.id
