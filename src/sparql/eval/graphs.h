// The graphs of a dataset that a query sees (SPARQL 1.1, section 13.2).
#ifndef SV_SPARQL_EVAL_GRAPHS_H
#define SV_SPARQL_EVAL_GRAPHS_H

#include "sparql/dataset.h"
#include "sparql/tuples.h"

typedef struct {
  SvSource* default_graph;
  SvTuples* named; ///< Names, each with its SvSource as value. NULL if the query has no use for it
} SvActiveGraphs;

/// The dataset's graphs, or those among its named ones that FROM and FROM NAMED choose. A name that
/// the dataset does not have stands for no graph, and `watch` is told.
SvActiveGraphs sv_active_graphs(const SvDataset* dataset, const SvQuery* query, SvWatch* watch,
                                SvArena* arena);

#endif
