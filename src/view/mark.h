// Asks Neo4j which state its database is in, at a cost that does not grow with the graph.
#ifndef SV_VIEW_MARK_H
#define SV_VIEW_MARK_H

#include "neo4j/client.h"
#include "survey/survey.h"

/// Prepares the question, as sv_neo4j_run() does. `arena` owns the result.
SvResult* sv_mark_ask(SvNeo4j* client, SvWatch* watch, SvArena* arena);

/// Reads the answer. The bookmark lives as long as `result`.
bool sv_mark_read(SvResult* result, SvMark* mark, SvError* error);

/// The same question, asked by a thread of its own while the caller does something else.
typedef struct SvEarlyMark SvEarlyMark;

/// Sends the question on a connection of its own. It is given up when `arena` is freed.
SvEarlyMark* sv_early_mark_start(const SvNeo4j* client, SvArena* arena);

/// Waits for the answer, which lives as long as `early`. NULL if it failed or took too long.
const SvMark* sv_early_mark_await(SvEarlyMark* early);

#endif
