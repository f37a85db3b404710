// A property graph as GraphML, for Gephi, yEd and NetworkX.
#ifndef SV_RDF2PG_GRAPHML_H
#define SV_RDF2PG_GRAPHML_H

#include "rdf2pg/graph.h"
#include "util/output.h"

/// Writes the whole document, and leaves it to the caller to commit `output`.
///
/// A node's id is its `iri`. Its labels are in `labels`, as `:Resource:Person`, and an edge's type
/// is in `label`. GraphML has no lists and gives each key one type, so a list is written as JSON,
/// and a key that is not all booleans, all integers or all numbers holds strings.
bool sv_pg_write_graphml(const SvPg* graph, SvOutput* output, SvWatch* watch, SvError* error);

#endif
