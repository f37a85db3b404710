// The statements of a load. Names are quoted, and all else travels in parameters: the lists `$iri`,
// `$from`, `$to`, `$labels` and `$properties`, which have an item `i` for each node or edge. Neo4j
// parses such columns faster than a list of maps.
#ifndef SV_RDF2PG_CYPHER_H
#define SV_RDF2PG_CYPHER_H

#include "rdf2pg/graph.h"

/// Makes `iri` unique, and gives the index by which every other statement finds its nodes.
#define SV_PG_CONSTRAINT                                                         \
  "CREATE CONSTRAINT starview_resource_iri IF NOT EXISTS FOR (n:" SV_PG_RESOURCE \
  ") REQUIRE n." SV_PG_IRI " IS UNIQUE"

/// Creates the elements of `group` that are missing, and sets their labels and properties.
SvText sv_pg_write_statement(const SvPgGroup* group, SvArena* arena);

/// Gives one row with one list. It has `[i, properties, labels]` for each element that is stored.
SvText sv_pg_read_statement(const SvPgGroup* group, SvArena* arena);

/// Create the indexes that the rules ask for.
SvTextList sv_pg_index_statements(const SvPg* graph, SvArena* arena);

/// Appends those statements as a script.
void sv_pg_write_indexes(const SvPg* graph, SvBuffer* out);

/// Appends how many nodes and edges there are, by label and type, and all statements that write.
void sv_pg_write_plan(const SvPg* graph, SvBuffer* out);

#endif
