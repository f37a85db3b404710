// Writes a property graph to Neo4j, in batches that can all be repeated.
#ifndef SV_RDF2PG_STORE_H
#define SV_RDF2PG_STORE_H

#include "neo4j/client.h"
#include "rdf2pg/graph.h"

typedef struct {
  SvNeo4j* client;
  size_t   batch_size; ///< The most nodes or edges in one transaction
  SvWatch* watch;
} SvPgStore;

/// Whether the database has a node of an earlier load. False also after a failure.
bool sv_pg_store_is_used(const SvPgStore* store, SvError* error);

/// Creates the constraint if it is missing. Both functions below need it to find their nodes.
bool sv_pg_store_prepare(const SvPgStore* store, SvError* error);

/// Reads what the database has of the graph, and unites each element with it. Changes nothing.
bool sv_pg_store_compare(const SvPgStore* store, SvPg* graph, SvError* error);

/// Writes the elements that are new or changed, and creates the indexes.
bool sv_pg_store_write(const SvPgStore* store, SvPg* graph, SvError* error);

#endif
