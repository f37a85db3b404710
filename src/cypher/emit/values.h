// Values in Cypher, whose equality and order are not those of their terms.
//
// Neo4j orders two strings by code points, as SPARQL does, only if both are stored as whole
// properties. It orders all others, such as parameters and the elements of lists, by UTF-16 units,
// which puts U+10000 before U+E000. The two orders agree if one string has no such high character.
#ifndef SV_CYPHER_EMIT_VALUES_H
#define SV_CYPHER_EMIT_VALUES_H

#include "cypher/emit/binding.h"
#include "cypher/text/block.h"

/// The values whose term, in `form`, is one of `terms`.
SvValueList sv_values_of(SvEmitter* e, SvTermList terms, SvValueForm form);

/// Whether the value of `shape` gives the same term as one of `values`.
const SvCypher* sv_value_among(SvEmitter* e, const SvShape* shape, SvValueList values);

/// Whether two values of one form give the same term.
const SvCypher* sv_same_value(SvEmitter* e, const SvShape* a, const SvShape* b);

/// Values that DISTINCT takes for the same just if the terms of `shape` are. The first can stand in
/// for the shape's own value.
SvCypherList sv_value_identity(SvEmitter* e, const SvShape* shape);

/// Whether that identity has a second value, which tells apart the numbers that Cypher finds equal.
bool sv_needs_sign(const SvShape* shape);

/// Whether the value is a datetime with an offset that XSD can write. Others have a type of our
/// own.
const SvCypher* sv_is_usual_date_time(SvEmitter* e, const SvShape* shape);

/// A datetime in UTC, which is where one without an offset is taken to be.
const SvCypher* sv_in_utc(SvEmitter* e, const SvShape* shape);

/// Whether `text` has a character from U+E000 on.
bool sv_has_high_character(SvText text);

/// A test that is false just for the strings with such a character.
const SvCypher* sv_lacks_high_characters(SvEmitter* e, const SvCypher* value);

/// A value that Cypher orders as SPARQL orders the terms of `shape`.
const SvCypher* sv_value_order(SvEmitter* e, const SvShape* shape);

#endif
