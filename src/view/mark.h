// Asks Neo4j which state its database is in, at a cost that does not grow with the graph.
#ifndef SV_VIEW_MARK_H
#define SV_VIEW_MARK_H

#include "neo4j/client.h"
#include "survey/survey.h"

/// Prepares the question, as sv_neo4j_run() does. `arena` owns the result.
SvResult* sv_mark_ask(SvNeo4j* client, SvWatch* watch, SvArena* arena);

/// Reads the answer. The bookmark lives as long as `result`.
bool sv_mark_read(SvResult* result, SvMark* mark, SvError* error);

#endif
