// Builds a property graph from the answers to sets of rules.
#ifndef SV_RDF2PG_APPLY_H
#define SV_RDF2PG_APPLY_H

#include "rdf2pg/graph.h"
#include "rdf2pg/rules.h"

/// Runs each set over the graph's input. A set's labels and properties go to the nodes and edges
/// that it lists, and what several sets list is one node or edge.
bool sv_pg_apply_rules(SvPg* graph, const SvPgRuleSet* sets, size_t count, SvWatch* watch,
                       SvError* error);

#endif
