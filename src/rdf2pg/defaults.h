// The default rules, by which any RDF-star graph becomes a property graph.
#ifndef SV_RDF2PG_DEFAULTS_H
#define SV_RDF2PG_DEFAULTS_H

#include "rdf2pg/graph.h"

/// Adds the graph's input to it, and counts what it cannot hold. In RDF 1.2, each reifier is an
/// edge of its own.
bool sv_pg_apply_defaults(SvPg* graph, SvSyntax syntax, SvWatch* watch, SvError* error);

#endif
