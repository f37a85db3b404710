// The passes that change what is joined with what.
#include "cypher/passes/passes.h"
#include "sparql/variables.h"

// Flattening

/// Whether the filters of `join` mean the same over a join with more inputs: that cannot bind a
/// variable which they see unbound.
static bool can_lift_filters(const SvPlan* join, const SvPlan* outer, SvArena* arena) {
  for (size_t i = 0; i < join->filters.count; ++i) {
    const SvVariableList read = sv_expr_variables(join->filters.items[i], arena);
    const SvVariableList open = sv_variables_difference(&read, &join->certain, arena);
    for (size_t k = 0; k < outer->inputs.count; ++k) {
      if (outer->inputs.items[k] != join &&
          sv_variables_meet(&open, &outer->inputs.items[k]->possible)) {
        return false;
      }
    }
    for (size_t k = 0; k < outer->values.count; ++k) {
      if (sv_variables_meet(&open, &outer->values.items[k]->variables)) {
        return false;
      }
    }
  }
  return true;
}

static void absorb(SvPlan* join, const SvPlan* inner, SvArena* arena) {
  for (size_t i = 0; i < inner->inputs.count; ++i) {
    SV_APPEND(arena, &join->inputs, inner->inputs.items[i]);
  }
  for (size_t i = 0; i < inner->values.count; ++i) {
    SV_APPEND(arena, &join->values, inner->values.items[i]);
  }
  for (size_t i = 0; i < inner->filters.count; ++i) {
    SV_APPEND(arena, &join->filters, inner->filters.items[i]);
  }
  for (size_t i = 0; i < inner->subplans.count; ++i) {
    SV_APPEND(arena, &join->subplans, inner->subplans.items[i]);
  }
}

static bool is_bare_join(const SvPlan* plan) {
  return plan->kind == SV_PLAN_JOIN && !plan->values.count && !plan->filters.count;
}

/// For `{ BIND(constant AS ?v) }` beside a pattern with `?v`, the same as a VALUES; else NULL.
static const SvOp* bind_as_values(const SvPlan* bind, const SvPlan* join, SvArena* arena) {
  if (bind->kind != SV_PLAN_EXTEND || !sv_op_is_unit(bind->op->input) ||
      bind->op->expr->kind != SV_EXPR_TERM || sv_is_variable(bind->op->expr->term)) {
    return NULL;
  }
  for (size_t i = 0; i < join->inputs.count; ++i) {
    const SvPlan* other = join->inputs.items[i];
    if (other->kind == SV_PLAN_CHOICE && sv_variables_has(&other->certain, bind->op->variable)) {
      SvTermList cells = {0};
      SV_APPEND(arena, &cells, bind->op->expr->term);
      return sv_values_op(bind->possible, cells, arena);
    }
  }
  return NULL;
}

static SvPlan* without_needless_join(SvPlan* join) {
  return is_bare_join(join) && join->inputs.count == 1 ? join->inputs.items[0] : join;
}

static SvPlan* flatten(SvPlanner* planner, SvPlan* join) {
  SvArena* arena = planner->arena;
  if (join->kind != SV_PLAN_JOIN) {
    return join;
  }
  const SvPlan nested = *join;
  join->inputs        = (SvPlanList){0};
  for (size_t i = 0; i < nested.inputs.count; ++i) {
    SvPlan* input = nested.inputs.items[i];
    if (input->kind == SV_PLAN_JOIN && can_lift_filters(input, &nested, arena)) {
      absorb(join, input, arena);
    } else {
      SV_APPEND(arena, &join->inputs, input);
    }
  }
  const SvPlan flat = *join;
  join->inputs      = (SvPlanList){0};
  for (size_t i = 0; i < flat.inputs.count; ++i) {
    const SvOp* values = bind_as_values(flat.inputs.items[i], &flat, arena);
    if (values) {
      SV_APPEND(arena, &join->values, values);
    } else {
      SV_APPEND(arena, &join->inputs, flat.inputs.items[i]);
    }
  }
  return without_needless_join(join);
}

SvPlan* sv_flatten_joins(SvPlanner* planner, SvPlan* plan) {
  return sv_rewrite_plan(planner, plan, flatten);
}

// Empty steps

static bool is_nothing(const SvPlan* plan) {
  return plan->kind == SV_PLAN_NOTHING;
}

/// Whether `plan` has no solution if its first input has none. Without keys, a group has one.
static bool needs_input(const SvPlan* plan) {
  return plan->kind != SV_PLAN_GROUP || plan->op->variables.count;
}

static SvPlan* drop_empty(SvPlanner* planner, SvPlan* plan) {
  (void)planner;
  bool is_empty = plan->kind == SV_PLAN_CHOICE && !plan->atoms.count;
  if (plan->kind == SV_PLAN_UNION) {
    const size_t count = plan->inputs.count;
    plan->inputs.count = 0;
    for (size_t i = 0; i < count; ++i) {
      if (!is_nothing(plan->inputs.items[i])) {
        plan->inputs.items[plan->inputs.count++] = plan->inputs.items[i];
      }
    }
    is_empty = !plan->inputs.count;
  } else if (plan->kind == SV_PLAN_JOIN) {
    for (size_t i = 0; i < plan->inputs.count; ++i) {
      is_empty |= is_nothing(plan->inputs.items[i]);
    }
  } else if (plan->inputs.count) {
    is_empty = is_nothing(plan->inputs.items[0]) && needs_input(plan);
  }
  if (is_empty) {
    *plan = (SvPlan){SV_PLAN_NOTHING, .possible = plan->possible, .certain = plan->certain};
  }
  const bool has_sides = plan->kind == SV_PLAN_OPTIONAL || plan->kind == SV_PLAN_MINUS;
  const bool is_first  = has_sides ? is_nothing(plan->inputs.items[1])
                                   : plan->kind == SV_PLAN_UNION && plan->inputs.count == 1;
  return is_first ? plan->inputs.items[0] : plan;
}

SvPlan* sv_drop_empty_steps(SvPlanner* planner, SvPlan* plan) {
  return sv_rewrite_plan(planner, plan, drop_empty);
}

// Matches

/// Whether Cypher's `=` joins the values of `atom` with those of another such atom, by the survey.
static bool has_plain_values(const SvPlanner* planner, const SvAtom* atom) {
  if (atom->rule->fact != SV_FACT_NODE_VALUE || !atom->key.length ||
      atom->family.example->form.kind != SV_FORM_NATURAL) {
    return false;
  }
  const SvKeySurvey values =
      sv_node_values(sv_known(&planner->facts), atom->found.sources, atom->key);
  return !(values.traits & SV_TRAIT_LIST) &&
         (values.types == 1U << SV_VALUE_STRING || values.types == 1U << SV_VALUE_INTEGER);
}

/// The terms by which Neo4j can join `match` with another: its nodes and edges, and plain values.
static SvTermList links_of(const SvPlanner* planner, const SvPlan* match) {
  static const SvSlot slots[] = {SV_SLOT_NODE, SV_SLOT_TARGET, SV_SLOT_EDGE, SV_SLOT_SINGLETON,
                                 SV_SLOT_EDGE_TRIPLE};
  SvTermList          links   = {0};
  for (size_t i = 0; i < match->atoms.count; ++i) {
    const SvAtom* atom = &match->atoms.items[i];
    for (size_t k = 0; k < SV_COUNT(slots); ++k) {
      if (atom->at[slots[k]]) {
        SV_APPEND(planner->arena, &links, atom->at[slots[k]]);
      }
    }
    if (sv_is_variable(atom->at[SV_SLOT_VALUE]) && has_plain_values(planner, atom)) {
      SV_APPEND(planner->arena, &links, atom->at[SV_SLOT_VALUE]);
    }
  }
  return links;
}

static bool share_term(SvTermList a, SvTermList b) {
  for (size_t i = 0; i < a.count; ++i) {
    for (size_t k = 0; k < b.count; ++k) {
      if (sv_term_equals(a.items[i], b.items[k])) {
        return true;
      }
    }
  }
  return false;
}

/// Moves into the match at `first` the later ones that it is connected with, and leaves NULL there.
static void gather(const SvPlanner* planner, SvPlanList inputs, SvTermList* links, size_t first) {
  for (size_t i = first + 1; i < inputs.count; ++i) {
    if (inputs.items[i] && share_term(links[first], links[i])) {
      sv_add_to_plan(inputs.items[first], inputs.items[i], planner->arena);
      for (size_t k = 0; k < links[i].count; ++k) {
        SV_APPEND(planner->arena, &links[first], links[i].items[k]);
      }
      inputs.items[i] = NULL;
      i               = first; // Those that were passed over may be connected now
    }
  }
}

static SvPlan* merge(SvPlanner* planner, SvPlan* plan) {
  if (plan->kind == SV_PLAN_CHOICE && plan->atoms.count == 1) {
    plan->kind = SV_PLAN_MATCH;
  }
  if (plan->kind != SV_PLAN_JOIN) {
    return plan;
  }
  const SvPlanList inputs = plan->inputs;
  SvTermList*      links  = SV_NEW_ARRAY(planner->arena, SvTermList, inputs.count);
  for (size_t i = 0; i < inputs.count; ++i) {
    if (inputs.items[i]->kind == SV_PLAN_MATCH) {
      links[i] = links_of(planner, inputs.items[i]);
    }
  }
  plan->inputs = (SvPlanList){0};
  for (size_t i = 0; i < inputs.count; ++i) {
    if (inputs.items[i]) {
      gather(planner, inputs, links, i);
      SV_APPEND(planner->arena, &plan->inputs, inputs.items[i]);
    }
  }
  return without_needless_join(plan);
}

SvPlan* sv_merge_matches(SvPlanner* planner, SvPlan* plan) {
  return sv_rewrite_plan(planner, plan, merge);
}
