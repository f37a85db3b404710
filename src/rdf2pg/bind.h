// Evaluates a query as if its `?iri` were bound, for many values at once.
#ifndef SV_RDF2PG_BIND_H
#define SV_RDF2PG_BIND_H

#include "sparql/algebra.h"

/// Whether the query has a LIMIT or an aggregate, which would mix the solutions of several values.
bool sv_pg_binds_singly(const SvQuery* query);

/// A query whose solutions are those of `query` with `?iri` bound beforehand, for each of the
/// distinct `values`. Each solution has its value in the variable `*iri`.
const SvQuery* sv_pg_bind(const SvQuery* query, SvTermList values, SvVariable* iri, SvArena* arena);

#endif
