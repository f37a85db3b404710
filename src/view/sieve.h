// Joins with a VALUES of several columns.
//
// Neo4j seeks a set of terms far better than it joins a table. So it gets each column as a set, and
// the combinations that are no row of the table are dropped here.
#ifndef SV_VIEW_SIEVE_H
#define SV_VIEW_SIEVE_H

#include "sparql/source.h"

typedef struct SvSieve SvSieve;

/// A sieve for the rows of `values`, or NULL if they repeat or have an UNDEF.
SvSieve* sv_sieve_new(const SvOp* values, SvArena* arena);

/// The join of `op` with each column of the sieve's table.
const SvOp* sv_sieve_by_columns(const SvSieve* sieve, const SvOp* op, SvArena* arena);

/// The solutions of `input` that agree with a row of the table. They must bind all its variables.
SvRows* sv_sieve_rows(SvSieve* sieve, SvRows* input);

#endif
