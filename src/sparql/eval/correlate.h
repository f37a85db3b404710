// EXISTS for a batch of solutions at once.
//
// The standard substitutes a solution into the pattern (SPARQL 1.1, section 18.6), so a filter deep
// inside sees its bindings. Joining each leaf of the pattern with the batch has the same effect.
#ifndef SV_SPARQL_EVAL_CORRELATE_H
#define SV_SPARQL_EVAL_CORRELATE_H

#include "sparql/algebra.h"

/// Whether substituting any of the `outer` variables into `op` is the same as joining with them.
bool sv_substitution_is_join(const SvOp* op, const SvVariableList* outer, SvArena* arena);

/// For each row of `batch`, the solutions of `op` with that row substituted, joined with the row.
/// `batch` is a VALUES of distinct rows without UNDEF, whose variables are sorted.
///
/// NULL if the batch has several rows and the algebra cannot keep them apart: under a LIMIT, and in
/// a MINUS whose sides may or may not share a variable.
const SvOp* sv_correlate(const SvOp* op, const SvOp* batch, const SvVariableTable* variables,
                         SvArena* arena);

#endif
