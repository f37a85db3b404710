// A batch of bindings, divided among the graphs or the endpoints that it names.
#ifndef SV_SPARQL_EVAL_SPLIT_H
#define SV_SPARQL_EVAL_SPLIT_H

#include "sparql/tuples.h"

/// The values of `variable` in `batch`, as a list of tuples of one term. The value of each is a
/// VALUES with the rows that have it. `batch` has `variable`, and no UNDEF.
const SvTuple* sv_split_batch(const SvOp* batch, SvVariable variable, SvArena* arena);

#endif
