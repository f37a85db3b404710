#include "cypher/passes/ranges.h"

#include "sparql/variables.h"

/// A range with more sets than this would rule out little, and takes long to compare.
enum { MOST_SETS = 64 };

static SvRange* find(const SvRanges* ranges, SvVariable variable) {
  for (size_t i = 0; i < ranges->list.count; ++i) {
    if (ranges->list.items[i].variable == variable) {
      return &ranges->list.items[i];
    }
  }
  return NULL;
}

SvRange sv_range_of(const SvRanges* ranges, SvVariable variable) {
  const SvRange* range = find(ranges, variable);
  return range ? *range : (SvRange){.variable = variable};
}

bool sv_range_meets(const SvPlanner* planner, const SvRange* range, const SvTermSet* set) {
  for (size_t i = 0; i < range->sets.count; ++i) {
    if (sv_sets_meet(planner->facts.config, &range->sets.items[i], set, planner->arena)) {
      return true;
    }
  }
  return !range->sets.count;
}

void sv_ranges_narrow(const SvPlanner* planner, SvRanges* ranges, SvRange range) {
  SvRange* old = find(ranges, range.variable);
  if (!old) {
    SV_APPEND(planner->arena, &ranges->list, range);
    ++ranges->changes;
    return;
  }
  SvTermSetList sets = {0};
  for (size_t i = 0; i < old->sets.count; ++i) {
    if (sv_range_meets(planner, &range, &old->sets.items[i])) {
      SV_APPEND(planner->arena, &sets, old->sets.items[i]);
    }
  }
  const SvRange both = {range.variable, sets.count ? sets : range.sets,
                        old->is_node || range.is_node,
                        sv_groups_and(old->groups, range.groups, planner->arena)};
  ranges->changes += both.sets.count != old->sets.count || both.is_node != old->is_node ||
                     both.groups != old->groups;
  *old = both;
}

SvRange sv_range_or(SvRange a, SvRange b, SvArena* arena) {
  SvRange      either = {a.variable, .is_node = a.is_node && b.is_node,
                         .groups = sv_groups_or(a.groups, b.groups, arena)};
  const size_t count  = a.sets.count + b.sets.count;
  for (size_t i = 0; a.sets.count && b.sets.count && count <= MOST_SETS && i < count; ++i) {
    SV_APPEND(arena, &either.sets,
              i < a.sets.count ? a.sets.items[i] : b.sets.items[i - a.sets.count]);
  }
  return either;
}

SvRanges sv_ranges_of(const SvRanges* ranges, const SvVariableList* variables, SvArena* arena) {
  SvRanges copy = {0};
  for (size_t i = 0; i < ranges->list.count; ++i) {
    if (sv_variables_has(variables, ranges->list.items[i].variable)) {
      SV_APPEND(arena, &copy.list, ranges->list.items[i]);
    }
  }
  return copy;
}
