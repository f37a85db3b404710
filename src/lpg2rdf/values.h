// The values of properties as terms, and back.
#ifndef SV_LPG2RDF_VALUES_H
#define SV_LPG2RDF_VALUES_H

#include "lpg2rdf/names.h"
#include "neo4j/value.h"

/// The term of a value that is not null, a list or a map. It may borrow the value's text.
const SvTerm* sv_value_to_term(const SvValue* value, SvValueForm form, SvArena* arena);

/// The values whose term is exactly `term`, each once. A datetime is given with its offset only,
/// and stands also for the same time in each named zone that has this offset.
SvValueList sv_term_to_values(const SvTerm* term, SvValueForm form, SvArena* arena);

/// The natural literal with the datatype and the value (and offset) of `literal`: `1.5` for
/// `15e-1`. It is `literal` itself if Neo4j has no such value.
const SvTerm* sv_literal_respell(const SvTerm* literal, SvArena* arena);

#endif
