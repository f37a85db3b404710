// The statements of a load. Names are quoted, and all else travels in parameters: the lists `$iri`,
// `$labels`, `$type`, `$to` and `$properties`, which have an item `i` for each node or edge. Neo4j
// parses such columns faster than a list of maps. `$from` names each source once: the edges of
// `$from[k]` start at the item `$first[k]`, and end before `$first[k + 1]`. An item of `$type` is a
// position in `$types`, the names in the family of the batch.
#ifndef SV_RDF2PG_CYPHER_H
#define SV_RDF2PG_CYPHER_H

#include "rdf2pg/graph.h"

/// Makes `iri` unique, and gives the index by which every other statement finds its nodes.
#define SV_PG_CONSTRAINT                                                         \
  "CREATE CONSTRAINT starview_resource_iri IF NOT EXISTS FOR (n:" SV_PG_RESOURCE \
  ") REQUIRE n." SV_PG_IRI " IS UNIQUE"

typedef enum {
  /// Gives one row with one list. It has `[i, properties, labels]` for each stored node, and
  /// `[i, properties, type]` for each stored edge from a source to `$to[i]`.
  SV_PG_READ,

  /// Creates nodes unless they are stored. Creates edges unless the first is stored, and gives a
  /// row with their number if that is not all of them.
  SV_PG_CREATE,

  SV_PG_UPDATE, ///< Sets the labels and properties of stored elements
} SvPgAction;

/// The statement for nodes if `sample` is a node, and else for the edges in the family of `sample`.
SvText sv_pg_statement(const SvPg* graph, const SvPgElement* sample, SvPgAction action,
                       SvArena* arena);

/// Create the indexes that the rules ask for.
SvTextList sv_pg_index_statements(const SvPg* graph, SvArena* arena);

/// Appends those statements as a script.
void sv_pg_write_indexes(const SvPg* graph, SvBuffer* out);

/// Appends how many nodes and edges there are, by label and type, and the statements that
/// write them to an empty database.
void sv_pg_write_plan(const SvPg* graph, SvBuffer* out);

#endif
