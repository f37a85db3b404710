// A property graph as the files that `neo4j-admin database import` reads.
#ifndef SV_RDF2PG_CSV_H
#define SV_RDF2PG_CSV_H

#include "rdf2pg/graph.h"

/// The importer's options and files, for its `@FILE` argument.
#define SV_PG_IMPORT_ARGUMENTS "import.args"

/// The constraint and the indexes, which the importer does not create.
#define SV_PG_IMPORT_SCHEMA "schema.cypher"

/// Writes `nodes.csv`, `relationships.csv` and the two files above to `folder`, which is created if
/// need be. A column has one type, so where a key has several there are also `nodes-2.csv` and so
/// on.
bool sv_pg_write_csv(const SvPg* graph, const char* folder, SvWatch* watch, SvError* error);

#endif
