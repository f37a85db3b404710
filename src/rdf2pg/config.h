// The configuration under which the view gives back what was loaded.
#ifndef SV_RDF2PG_CONFIG_H
#define SV_RDF2PG_CONFIG_H

#include "lpg2rdf/config.h"
#include "rdf2pg/graph.h"

/// Appends it as Turtle, with the input's prefixes. It keeps the single names of `earlier`, which
/// may be NULL, so that it covers the loads before this one too.
void sv_pg_write_config(const SvPg* graph, const SvConfig* earlier, SvBuffer* out);

#endif
