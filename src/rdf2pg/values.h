// Terms as the values of properties.
#ifndef SV_RDF2PG_VALUES_H
#define SV_RDF2PG_VALUES_H

#include "rdf2pg/graph.h"

/// The value of the nearest Neo4j type that holds a literal or an IRI exactly, or else its text.
SvValue sv_pg_value(const SvTerm* term, SvArena* arena);

/// The form under which the view gives `value` the language or the datatype of `term`.
SvValueForm sv_pg_form(const SvTerm* term, const SvValue* value, SvArena* arena);

/// Whether Neo4j can store these two values in one list as they are.
bool sv_pg_can_share_list(const SvValue* a, const SvValue* b);

/// The values of `count` facts. If they cannot share a list, they all become floats if they are
/// numbers, and else strings.
SvValue* sv_pg_values(const SvPgFact* facts, size_t count, SvArena* arena);

/// How many facts of a settled element, from the one at `start`, are values of one key.
size_t sv_pg_run_length(const SvPgElement* element, size_t start);

/// How many labels a settled element has. They are its first facts.
size_t sv_pg_label_count(const SvPgElement* element);

/// The map of the properties of a settled element, without its `iri`. Several values are a list.
SvValue sv_pg_properties(const SvPgElement* element, SvArena* arena);

/// The same map's entry for one key, whose `count` values start at `facts`.
SvValue sv_pg_property(const SvPgFact* facts, size_t count, SvArena* arena);

/// Appends a value that is no list as text, in the form that Java and Python read.
void sv_pg_add_scalar(SvBuffer* out, const SvValue* value);

#endif
