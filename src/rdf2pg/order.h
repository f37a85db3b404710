// The order in which a graph is compared and written.
//
// Nodes go by their IRIs and edges by their ends, so that Neo4j moves steadily through its index
// and its store. Before that, edges go by families of a few dozen types, which share their
// statements: Neo4j takes longer to plan a statement than to write a thousand edges.
#ifndef SV_RDF2PG_ORDER_H
#define SV_RDF2PG_ORDER_H

#include "rdf2pg/graph.h"

/// Sorts a graph that has its names. Edges whose types got one name become one edge if they agree
/// in all else.
void sv_pg_sort(SvPg* graph);

/// The types in the family of `type`.
SvPgNameList sv_pg_family(const SvPg* graph, const SvPgName* type);

/// The position of `type` in its family.
size_t sv_pg_place_in_family(const SvPgName* type);

/// Whether both are nodes, or edges of one family.
bool sv_pg_are_akin(const SvPgElement* a, const SvPgElement* b);

/// Among sorted edges of one family, the one with the ends of `pair`, this type and this IRI, which
/// may be empty. NULL if there is none.
SvPgElement* sv_pg_find_edge(const SvPgElementList* edges, const SvPgElement* pair, SvText type,
                             SvText iri);

#endif
