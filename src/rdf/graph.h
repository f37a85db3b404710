// An RDF-star graph in memory.
//
// Add triples, call sv_graph_index(), then read. Any number of threads may read at once.
#ifndef SV_RDF_GRAPH_H
#define SV_RDF_GRAPH_H

#include "rdf/dictionary.h"

/// A set of triples. It lives in an arena and is released with it.
typedef struct SvGraph SvGraph;

/// A subject, a predicate and an object by their numbers. In a pattern, 0 matches anything.
typedef struct {
  SvTermId ids[3];
} SvIdTriple;

/// The triples that match a pattern: a range of a sorted index.
typedef struct {
  const SvIdTriple* triples;
  size_t            count;
} SvMatches;

SvGraph* sv_graph_new(SvArena* arena);

/// An empty graph that shares its dictionary and its arena with `other`.
SvGraph* sv_graph_new_beside(SvGraph* other);

/// Adds a ground triple, copying its terms. Adding one twice changes nothing.
void sv_graph_add(SvGraph* graph, const SvTriple* triple);

/// Makes all that was added so far readable.
void sv_graph_index(SvGraph* graph);

const SvDictionary* sv_graph_dictionary(const SvGraph* graph);

/// The triples that match `pattern`. Those that match `{0}` are in the order of subject, predicate
/// and object number, so the triples of one subject are together.
SvMatches sv_graph_match(const SvGraph* graph, SvIdTriple pattern);

/// The quoted triples in the graph's dictionary, asserted or not, that match `pattern`.
SvMatches sv_graph_match_quoted(const SvGraph* graph, SvIdTriple pattern);

/// The terms of a triple of the graph.
SvTriple sv_graph_terms(const SvGraph* graph, SvIdTriple triple);

#endif
