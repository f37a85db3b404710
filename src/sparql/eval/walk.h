// Breadth-first searches along a path, over the part of a graph that has been fetched so far.
//
// When a search comes to a node whose links are unknown, they are fetched together with those of
// the other nodes on the frontier, also of searches still to come. No link is fetched twice.
#ifndef SV_SPARQL_EVAL_WALK_H
#define SV_SPARQL_EVAL_WALK_H

#include "sparql/eval/plan.h"

typedef struct SvWalk SvWalk;

/// A walk along `path`, or against it, in the demand's graph and arena.
SvWalk* sv_walk_new(const SvDemand* demand, const SvPath* path, bool backwards);

/// Announces that a search will start from `term`.
bool sv_walk_expect(SvWalk* walk, const SvTerm* term, SvError* error);

/// Removes from `starts`, which were announced, those that are no subject or object in the graph.
bool sv_walk_keep_nodes(SvWalk* walk, SvTermList* starts, SvError* error);

/// Fetches every link that the path can use, and lists each node from which a search may succeed.
bool sv_walk_fetch_all(SvWalk* walk, SvTermList* starts, SvError* error);

/// Begins a search from `term`, and ends the one before.
void sv_walk_start(SvWalk* walk, const SvTerm* term);

/// The next node that the search reaches; each comes once. NULL at the end and on failure.
const SvTerm* sv_walk_next(SvWalk* walk, SvError* error);

/// Plans, for an explanation, the requests for a frontier or for the whole graph.
bool sv_walk_explain(SvWalk* walk, bool by_frontier, SvError* error);

#endif
