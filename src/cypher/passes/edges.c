// The passes that are about single edges.
#include "cypher/passes/passes.h"

// Undirected edges

static SvPlan* without_filters(SvPlan* branch) {
  const bool only_filters = branch->kind == SV_PLAN_JOIN && branch->inputs.count == 1 &&
                            !branch->values.count && !branch->subplans.count;
  return only_filters ? branch->inputs.items[0] : branch;
}

static bool have_same_filters(const SvPlan* a, const SvPlan* b) {
  return a->filters.count == b->filters.count &&
         (!a->filters.count ||
          memcmp(a->filters.items, b->filters.items, a->filters.count * sizeof(SvExpr*)) == 0);
}

/// Whether the edge of `b` has the label of that of `a` and the same ends, or swapped ones.
static bool has_same_ends(const SvAtom* a, const SvAtom* b, bool swapped) {
  return sv_term_equals(a->at[SV_SLOT_EDGE_LABEL], b->at[SV_SLOT_EDGE_LABEL]) &&
         sv_term_equals(a->at[SV_SLOT_NODE], b->at[swapped ? SV_SLOT_TARGET : SV_SLOT_NODE]) &&
         sv_term_equals(a->at[SV_SLOT_TARGET], b->at[swapped ? SV_SLOT_NODE : SV_SLOT_TARGET]);
}

/// The atom that says all that `match` does, if that is about one edge of a given type; else NULL.
/// An annotation says that its triple holds.
static SvAtom* only_edge(const SvPlan* match) {
  if (match->kind != SV_PLAN_MATCH || match->atoms.count > 2) {
    return NULL;
  }
  const SvAtom* first  = &match->atoms.items[0];
  SvAtom*       last   = &match->atoms.items[match->atoms.count - 1];
  const bool    is_one = first == last || (sv_is_plain_edge(first) && !first->both_ways &&
                                        has_same_ends(first, last, false));
  return is_one && sv_is_about_edge(last) && !sv_edge_term(last) && last->names.count &&
                 !last->both_ways && (last->key.length || !sv_is_about_value(last)) &&
                 !sv_term_equals(last->at[SV_SLOT_NODE], last->at[SV_SLOT_TARGET])
             ? last
             : NULL;
}

static SvPlan* undirect(SvPlanner* planner, SvPlan* plan) {
  (void)planner;
  if (plan->kind != SV_PLAN_UNION || plan->inputs.count != 2 ||
      !have_same_filters(plan->inputs.items[0], plan->inputs.items[1])) {
    return plan;
  }
  SvPlan*       match   = without_filters(plan->inputs.items[0]);
  SvAtom*       edge    = only_edge(match);
  const SvAtom* reverse = only_edge(without_filters(plan->inputs.items[1]));
  if (!edge || !reverse || edge->rule != reverse->rule || !has_same_ends(edge, reverse, true) ||
      !sv_text_equals(edge->key, reverse->key) ||
      !sv_term_equals(edge->at[SV_SLOT_VALUE], reverse->at[SV_SLOT_VALUE])) {
    return plan;
  }
  edge->both_ways = true;
  match->atoms    = (SvAtomList){edge, 1, 1};
  return plan->inputs.items[0];
}

SvPlan* sv_undirect_edges(SvPlanner* planner, SvPlan* plan) {
  return sv_rewrite_plan(planner, plan, undirect);
}

// Single edges

static void mark(const SvPlanner* planner, SvAtom* atom) {
  const SvSurvey*  known = sv_known(&planner->facts);
  const SvTextList types = atom->found.types;
  // Edges of two types give the same triple if those types have one IRI.
  atom->is_single   = atom->names.count ? atom->names.count == 1
                                        : !sv_names_may_merge(sv_type_family(planner->facts.config));
  atom->is_loopless = true;
  for (size_t i = 0; i < types.count; ++i) {
    const SvEdgeGroup* type = sv_survey_type(known, types.items[i]);
    atom->is_single &= !type->has_parallels;
    atom->is_loopless &= !type->has_loops;
  }
}

static SvPlan* mark_all(SvPlanner* planner, SvPlan* plan) {
  for (size_t i = 0; plan->kind != SV_PLAN_CLOSURE && i < plan->atoms.count; ++i) {
    if (sv_is_about_edge(&plan->atoms.items[i])) {
      mark(planner, &plan->atoms.items[i]);
    }
  }
  return plan;
}

SvPlan* sv_mark_single_edges(SvPlanner* planner, SvPlan* plan) {
  return sv_known(&planner->facts) ? sv_rewrite_plan(planner, plan, mark_all) : plan;
}
