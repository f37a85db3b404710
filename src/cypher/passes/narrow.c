// Each step narrows the ranges of the variables that it always binds, and drops what lies outside
// the ranges that it is given. A join repeats that over its inputs until nothing changes.
#include "cypher/passes/passes.h"
#include "cypher/passes/ranges.h"
#include "cypher/plan/node_keys.h"
#include "sparql/variables.h"

/// After so many steps, a join makes only one round. Nested joins would take exponential time.
enum { MOST_STEPS = 5000 };

typedef struct {
  SvPlanner* planner;
  size_t     steps;
} Narrowing;

static const SvGroups* groups_at(const SvPlanner* planner, const SvRanges* ranges,
                                 const SvTerm* term) {
  if (sv_is_constant(term)) {
    return sv_groups_of_term(planner->facts.survey, &planner->facts.config->nodes, term,
                             planner->arena);
  }
  return term ? sv_range_of(ranges, term->variable).groups : NULL;
}

// Atoms

static bool has_property(const SvPlanner* planner, const SvAtom* atom, SvText type) {
  const SvTextList only_on = sv_only_on(planner, atom);
  const SvTextList one     = {.items = &type, .count = 1};
  return (!only_on.count || sv_text_list_has(&only_on, type)) &&
         sv_edge_values(planner->facts.survey, one, atom->key).owners;
}

static SvEdges find_edges(const SvPlanner* planner, const SvAtom* atom, SvEdges wanted) {
  const SvSurvey* survey = planner->facts.survey;
  const SvEdges   found  = sv_find_edges(survey, wanted, atom->both_ways, planner->arena);
  if (!sv_is_about_value(atom)) {
    return found;
  }
  wanted.types = (SvTextList){0};
  for (size_t i = 0; i < found.types.count; ++i) {
    if (has_property(planner, atom, found.types.items[i])) {
      SV_APPEND(planner->arena, &wanted.types, found.types.items[i]);
    }
  }
  return wanted.types.count ? sv_find_edges(survey, wanted, atom->both_ways, planner->arena)
                            : (SvEdges){0};
}

static SvEdges find_nodes(const SvPlanner* planner, const SvAtom* atom, const SvGroups* groups) {
  const SvSurvey*  survey = planner->facts.survey;
  SvArena*         arena  = planner->arena;
  const SvTextList labels = atom->key.length ? sv_only_on(planner, atom) : atom->names;
  if (labels.count) {
    groups = sv_groups_and(groups, sv_groups_with_label(survey, labels, arena), arena);
  }
  if (atom->key.length) {
    groups = sv_groups_and(groups, sv_groups_with_key(survey, atom->key, arena), arena);
  }
  return (SvEdges){.sources = groups, .count = sv_groups_size(survey, groups)};
}

/// Looks in the survey for what matches `atom`. False if it is known that nothing does.
static bool look_up(const SvPlanner* planner, SvAtom* atom, const SvRanges* ranges) {
  if (!planner->facts.survey) {
    return true;
  }
  const SvEdges wanted = {.types   = atom->names,
                          .sources = groups_at(planner, ranges, atom->at[SV_SLOT_NODE]),
                          .targets = groups_at(planner, ranges, atom->at[SV_SLOT_TARGET])};
  atom->found          = sv_is_about_edge(atom) ? find_edges(planner, atom, wanted)
                                                : find_nodes(planner, atom, wanted.sources);
  atom->is_unlikely    = !atom->found.count;
  return !atom->is_unlikely || !sv_known(&planner->facts);
}

static bool is_possible(const SvPlanner* planner, SvAtom* atom, const SvRanges* ranges) {
  const SvOccurrenceList places = sv_occurrences(planner, atom);
  for (size_t i = 0; i < places.count; ++i) {
    const SvRange range = sv_range_of(ranges, places.items[i].variable);
    if (!sv_range_meets(planner, &range, &places.items[i].terms)) {
      return false;
    }
  }
  return look_up(planner, atom, ranges);
}

static bool is_at(const SvAtom* atom, SvSlot slot, SvVariable variable) {
  return sv_is_variable(atom->at[slot]) && atom->at[slot]->variable == variable;
}

static SvRange range_in(const SvPlanner* planner, const SvAtom* atom, SvVariable variable) {
  const SvOccurrenceList places    = sv_occurrences(planner, atom);
  const bool             is_source = is_at(atom, SV_SLOT_NODE, variable);
  SvRange range = {variable, .is_node = is_source || is_at(atom, SV_SLOT_TARGET, variable)};
  for (size_t i = 0; i < places.count && !range.sets.count; ++i) {
    if (places.items[i].variable == variable) {
      SV_APPEND(planner->arena, &range.sets, places.items[i].terms);
    }
  }
  if (range.is_node && !atom->is_unlikely) {
    range.groups = is_source ? atom->found.sources : atom->found.targets;
  }
  return range;
}

/// Keeps the possible ones among the `readings` of one pattern, and narrows the ranges to them.
static void narrow_pattern(const SvPlanner* planner, SvAtomList* readings, SvRanges* ranges) {
  const size_t count = readings->count;
  readings->count    = 0;
  for (size_t i = 0; i < count; ++i) {
    if (is_possible(planner, &readings->items[i], ranges)) {
      readings->items[readings->count++] = readings->items[i];
    }
  }
  SvVariableList variables = {0};
  if (readings->count) {
    sv_add_triple_variables(&variables, readings->items->pattern, planner->arena);
  }
  for (size_t i = 0; i < variables.count; ++i) {
    SvRange range = range_in(planner, readings->items, variables.items[i]);
    for (size_t k = 1; k < readings->count; ++k) {
      range = sv_range_or(range, range_in(planner, &readings->items[k], variables.items[i]),
                          planner->arena);
    }
    sv_ranges_narrow(planner, ranges, range);
  }
}

static void narrow_match(const SvPlanner* planner, SvPlan* match, SvRanges* ranges) {
  for (size_t i = 0; i < match->atoms.count; ++i) {
    SvAtomList one = {&match->atoms.items[i], 1, 1};
    narrow_pattern(planner, &one, ranges);
    if (!one.count) {
      *match = (SvPlan){SV_PLAN_NOTHING, .possible = match->possible, .certain = match->certain};
    }
  }
}

// Paths

static bool is_node(const SvRanges* ranges, const SvTerm* term) {
  return sv_is_variable(term) && sv_range_of(ranges, term->variable).is_node;
}

static void narrow_closure(const SvPlanner* planner, SvPlan* plan, SvRanges* ranges) {
  SvArena*     arena   = planner->arena;
  SvClosure*   closure = &plan->closure;
  const size_t count   = plan->atoms.count;
  plan->atoms.count    = 0;
  for (size_t i = 0; i < count; ++i) {
    if (look_up(planner, &plan->atoms.items[i], &(SvRanges){0})) {
      plan->atoms.items[plan->atoms.count++] = plan->atoms.items[i];
    }
  }
  closure->found = sv_find_edges(planner->facts.survey, (SvEdges){.types = closure->types},
                                 closure->both_ways, arena);
  // A path of no steps leads from any term to itself, be it a node or not.
  const bool may_stay = closure->length != SV_PATH_ONE_OR_MORE;
  closure->is_nodal |=
      !may_stay || is_node(ranges, closure->ends[0]) || is_node(ranges, closure->ends[1]);
  for (size_t end = 0; end < 2 && closure->is_nodal && !plan->atoms.count; ++end) {
    if (!sv_is_variable(closure->ends[end])) {
      continue;
    }
    SvRange range = {closure->ends[end]->variable, .is_node = true,
                     .groups = end ? closure->found.targets : closure->found.sources};
    if (may_stay) {
      range.groups =
          sv_groups_or(range.groups, groups_at(planner, ranges, closure->ends[1 - end]), arena);
    }
    SV_APPEND(arena, &range.sets, (SvTermSet){.kind = SV_SHAPE_NODE});
    sv_ranges_narrow(planner, ranges, range);
  }
}

// Operators

static void narrow(Narrowing* narrowing, SvPlan* plan, SvRanges* ranges);

/// Narrows `plan` by the ranges of `variables` alone, and returns what it makes of them.
static SvRanges narrow_apart(Narrowing* narrowing, SvPlan* plan, const SvRanges* ranges,
                             const SvVariableList* variables) {
  SvRanges own = sv_ranges_of(ranges, variables, narrowing->planner->arena);
  narrow(narrowing, plan, &own);
  return own;
}

/// For a step whose solutions each come from one of its inputs, which see the ranges of `passed`.
static void narrow_alternatives(Narrowing* narrowing, SvPlan* plan, SvRanges* ranges,
                                const SvVariableList* passed) {
  SvArena* arena = narrowing->planner->arena;
  SvRange* all   = SV_NEW_ARRAY(arena, SvRange, plan->certain.count);
  for (size_t i = 0; i < plan->inputs.count; ++i) {
    const SvRanges own = narrow_apart(narrowing, plan->inputs.items[i], ranges, passed);
    for (size_t k = 0; k < plan->certain.count; ++k) {
      const SvRange range = sv_range_of(&own, plan->certain.items[k]);
      all[k]              = i ? sv_range_or(all[k], range, arena) : range;
    }
  }
  for (size_t k = 0; k < plan->certain.count; ++k) {
    sv_ranges_narrow(narrowing->planner, ranges, all[k]);
  }
}

static void narrow_together(Narrowing* narrowing, SvPlan* plan, SvRanges* ranges) {
  size_t changes = 0;
  do {
    changes = ranges->changes;
    if (plan->kind == SV_PLAN_MATCH) {
      narrow_match(narrowing->planner, plan, ranges);
    }
    for (size_t i = 0; i < plan->inputs.count; ++i) {
      narrow(narrowing, plan->inputs.items[i], ranges);
    }
  } while (changes != ranges->changes && ++narrowing->steps < MOST_STEPS);
}

static void narrow(Narrowing* narrowing, SvPlan* plan, SvRanges* ranges) {
  SvVariableList seen = plan->certain; // What the step's expressions are sure to see bound
  ++narrowing->steps;
  switch (plan->kind) {
  case SV_PLAN_NOTHING:
    break;
  case SV_PLAN_CHOICE:
    narrow_pattern(narrowing->planner, &plan->atoms, ranges);
    break;
  case SV_PLAN_CLOSURE:
    narrow_closure(narrowing->planner, plan, ranges);
    break;
  case SV_PLAN_MATCH:
  case SV_PLAN_JOIN:
    narrow_together(narrowing, plan, ranges);
    break;
  case SV_PLAN_UNION:
  case SV_PLAN_GROUP:
  case SV_PLAN_PROJECT:
    narrow_alternatives(narrowing, plan, ranges, &plan->possible);
    break;
  case SV_PLAN_SLICE: // Which rows it takes depends on those that are of no use too
    narrow_alternatives(narrowing, plan, ranges, &(SvVariableList){0});
    break;
  default:
    seen = plan->inputs.items[0]->certain;
    narrow(narrowing, plan->inputs.items[0], ranges);
    if (plan->inputs.count > 1) {
      narrow_apart(narrowing, plan->inputs.items[1], ranges, &seen);
    }
  }
  for (size_t i = 0; i < plan->subplans.count; ++i) {
    narrow_apart(narrowing, plan->subplans.items[i].plan, ranges, &seen);
  }
}

SvPlan* sv_narrow_readings(SvPlanner* planner, SvPlan* plan) {
  narrow(&(Narrowing){planner, 0}, plan, &(SvRanges){0});
  return plan;
}
