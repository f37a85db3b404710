// DESCRIBE as a CONSTRUCT.
#ifndef SV_SPARQL_REWRITE_DESCRIBE_H
#define SV_SPARQL_REWRITE_DESCRIBE_H

#include "sparql/algebra.h"

/// Turns a DESCRIBE into the CONSTRUCT of its triples: those of each resource as a subject, and the
/// properties of its edges in whichever way the graph has them. It adds to `query->variables`.
void sv_describe_as_construct(SvQuery* query, SvArena* arena);

/// Whether `term` is one that the above put into a query, so that no user is to be warned of it.
bool sv_is_added_by_describe(const SvTerm* term);

#endif
