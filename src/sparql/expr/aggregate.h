// The set functions (SPARQL 1.1, section 18.5.1). DISTINCT is the caller's.
#ifndef SV_SPARQL_EXPR_AGGREGATE_H
#define SV_SPARQL_EXPR_AGGREGATE_H

#include "rdf/xsd/number.h"
#include "sparql/algebra.h"

typedef struct SvKeptTerm SvKeptTerm;

/// One aggregate of one group so far. `{0}` has seen no value.
typedef struct {
  uint64_t count;
  bool     spoilt;     ///< A type error has made the result unbound
  bool     overflowed; ///< That error was a number past our limits
  union {
    SvNumber      sum;
    SvKeptTerm*   chosen;
    SV_LIST(char) text;
  };
} SvAccumulator;

/// Adds the argument's value in one row: NULL for a type error, and anything for `COUNT(*)`. What
/// must be remembered is copied to `arena`, which is the same in every call.
void sv_accumulator_add(SvAccumulator* accumulator, const SvAggregate* aggregate,
                        const SvTerm* value, SvArena* arena);

/// The result, or NULL if it is unbound. It may borrow from the accumulator and from `scratch`.
const SvTerm* sv_accumulator_result(const SvAccumulator* accumulator, const SvAggregate* aggregate,
                                    SvArena* scratch);

/// Whether the result is unbound because our numbers cannot hold it.
bool sv_accumulator_is_past_limit(const SvAccumulator* accumulator, const SvAggregate* aggregate);

#endif
