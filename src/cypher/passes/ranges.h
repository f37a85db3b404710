// What the patterns of a plan allow each variable to be.
#ifndef SV_CYPHER_PASSES_RANGES_H
#define SV_CYPHER_PASSES_RANGES_H

#include "cypher/plan/planner.h"
#include "cypher/plan/term_set.h"

/// A solution in which the variable is bound to anything else is of no use to the rest of the plan.
typedef struct {
  SvVariable      variable;
  SvTermSetList   sets;    ///< Its term is in one of these; if there is none, it may be any
  bool            is_node; ///< Its term is that of a node in the database
  const SvGroups* groups;  ///< If it is, the node is in one of these
} SvRange;

typedef struct {
  SV_LIST(SvRange) list;
  size_t           changes; ///< How often a range became narrower
} SvRanges;

/// The range of `variable`, which allows anything if nothing is known of it.
SvRange sv_range_of(const SvRanges* ranges, SvVariable variable);

/// Whether some term of `set` is in `range`.
bool sv_range_meets(const SvPlanner* planner, const SvRange* range, const SvTermSet* set);

/// Allows the variable of `range` only what that allows too.
void sv_ranges_narrow(const SvPlanner* planner, SvRanges* ranges, SvRange range);

/// What either range allows.
SvRange sv_range_or(SvRange a, SvRange b, SvArena* arena);

/// A copy of the ranges of `variables`.
SvRanges sv_ranges_of(const SvRanges* ranges, const SvVariableList* variables, SvArena* arena);

#endif
