// Values in Cypher, whose equality and order are not those of their terms.
#ifndef SV_CYPHER_VALUES_H
#define SV_CYPHER_VALUES_H

#include "cypher/emit/binding.h"
#include "cypher/text/block.h"

/// The values whose term, in `form`, is one of `terms`.
SvValueList sv_values_of(SvEmitter* t, SvTermList terms, SvValueForm form);

/// Whether the value of `shape` gives the same term as one of `values`.
const SvCypher* sv_value_among(SvEmitter* t, const SvShape* shape, SvValueList values);

/// Whether two values of one form give the same term.
const SvCypher* sv_same_value(SvEmitter* t, const SvShape* a, const SvShape* b);

/// Values that DISTINCT takes for the same just if the terms of `shape` are. The first can stand in
/// for the shape's own value.
SvCypherList sv_value_identity(SvEmitter* t, const SvShape* shape);

/// Whether `value` is a datetime with an offset that XSD can write. Others have a type of our own.
const SvCypher* sv_is_usual_date_time(SvEmitter* t, const SvCypher* value);

/// A datetime in UTC, which is where one without an offset is taken to be.
const SvCypher* sv_in_utc(SvEmitter* t, const SvCypher* value);

/// A value that Cypher orders as SPARQL orders the terms of `shape`.
const SvCypher* sv_value_order(SvEmitter* t, const SvShape* shape);

#endif
