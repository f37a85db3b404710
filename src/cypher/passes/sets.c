// A join runs each input for the rows of those before it. If it has two selective ends, it thereby
// walks from one and searches for the other again for each row. A person would collect what the
// second end leads to, and test `node IN list`. That also bounds the harm of a wrong estimate, as
// for a popular tag: the costs of the two ends add up, where otherwise they would multiply.
#include "cypher/estimate/estimate.h"
#include "cypher/passes/passes.h"
#include "sparql/function.h"
#include "sparql/tree.h"
#include "sparql/variables.h"

/// A set that costs less than this is always worth having.
#define CHEAP 3000.0

/// Neo4j holds a set in its heap.
#define MOST_NODES 1e5

/// Longer joins stay as they are, since each run of their inputs would be tried.
enum { MOST_INPUTS = 10 };

/// What is done with the rows of a step.
typedef struct {
  SvVariableList needed;
  bool           as_set;
} Demand;

static bool is_term(const SvTerm* term, SvVariable variable) {
  return sv_is_variable(term) && term->variable == variable;
}

/// Whether the emitter has a node for `variable` after `plan`.
static bool binds_node(const SvPlan* plan, SvVariable variable) {
  const SvClosure* closure = &plan->closure;
  bool             binds   = plan->kind == SV_PLAN_CLOSURE && closure->is_nodal &&
               (is_term(closure->ends[0], variable) || is_term(closure->ends[1], variable));
  for (size_t i = 0; plan->kind == SV_PLAN_MATCH && i < plan->atoms.count; ++i) {
    binds |= is_term(plan->atoms.items[i].at[SV_SLOT_NODE], variable) ||
             is_term(plan->atoms.items[i].at[SV_SLOT_TARGET], variable);
  }
  const bool passes_on =
      plan->kind == SV_PLAN_JOIN || plan->kind == SV_PLAN_DISTINCT || plan->kind == SV_PLAN_PROJECT;
  for (size_t i = 0; passes_on && i < plan->inputs.count; ++i) {
    binds |= binds_node(plan->inputs.items[i], variable);
  }
  return binds && sv_variables_has(&plan->certain, variable);
}

/// Whether `plan` goes further than one edge, which Neo4j tests as fast as a list.
static bool goes_far(const SvPlan* plan, size_t* edges) {
  *edges += plan->kind == SV_PLAN_CLOSURE ? 2 : 0;
  for (size_t i = 0; i < plan->atoms.count; ++i) {
    *edges += sv_is_plain_edge(&plan->atoms.items[i]);
  }
  for (size_t i = 0; i < plan->inputs.count; ++i) {
    goes_far(plan->inputs.items[i], edges);
  }
  return *edges > 1;
}

/// Whether `plan` has a LIMIT, which cannot come after the clause that finds a set.
static bool has_slice(const SvPlan* plan) {
  bool has = plan->kind == SV_PLAN_SLICE;
  for (size_t i = 0; i < plan->inputs.count; ++i) {
    has |= has_slice(plan->inputs.items[i]);
  }
  return has;
}

/// Adds the set to `join` if finding it is better than testing each of `rows` rows by its plan.
static bool try_set(SvPlanner* planner, SvPlan* join, SvNodeSet set, double rows) {
  if (!binds_node(set.plan, set.variable) || !goes_far(set.plan, &(size_t){0})) {
    return false;
  }
  SvEstimator estimator = {.planner = planner};
  SvGiven     each      = {.has_rows = true, .rows = rows};
  sv_variables_add(&each.bound, set.variable, planner->arena);
  const SvEstimate once = sv_estimate(&estimator, set.plan, &(SvGiven){.rows = 1});
  // A test for one row stops at its first solution, so it costs less than its estimate says.
  const double tests = rows * sv_estimate(&estimator, set.plan, &each).cost / 4;
  if (once.cost >= SV_IMPOSSIBLE_COST || once.cost > CHEAP + tests || once.rows > MOST_NODES) {
    return false;
  }
  sv_order_plan(planner, set.plan, (SvExprList){0});
  SV_APPEND(planner->arena, &join->sets, set);
  return true;
}

// EXISTS

/// Whether binding a variable of `plan` beforehand is the same as joining with it afterwards.
static bool is_only_patterns(const SvPlan* plan) {
  bool only =
      plan->kind == SV_PLAN_MATCH || plan->kind == SV_PLAN_CLOSURE || plan->kind == SV_PLAN_JOIN;
  for (size_t i = 0; i < plan->inputs.count; ++i) {
    only &= !plan->inputs.items[i]->inputs.count;
  }
  return only;
}

static bool try_exists(SvPlanner* planner, SvPlan* join, const SvExpr* filter) {
  const bool    is_negated = sv_expr_calls(filter, "!");
  const SvExpr* exists     = is_negated ? filter->args.items[0] : filter;
  for (size_t i = 0; i < join->subplans.count; ++i) {
    SvPlan* plan = join->subplans.items[i].plan;
    if (join->subplans.items[i].exists != exists || !is_only_patterns(plan)) {
      continue;
    }
    const SvVariableList read   = sv_expr_variables(exists, planner->arena);
    const SvVariableList shared = sv_variables_intersection(&read, &join->possible, planner->arena);
    if (shared.count == 1 && binds_node(join, shared.items[0]) &&
        try_set(planner, join, (SvNodeSet){shared.items[0], plan, is_negated}, join->rows)) {
      join->subplans.items[i] = join->subplans.items[--join->subplans.count];
      return true;
    }
  }
  return false;
}

// Inputs

/// Splits `join` into the inputs from `first` to `last` and the rest. Each filter and VALUES on a
/// variable that only those inputs have goes with them.
static void split(const SvPlan* join, size_t first, size_t last, SvPlan* side, SvPlan* rest,
                  SvArena* arena) {
  for (size_t i = 0; i < join->inputs.count; ++i) {
    sv_add_to_plan(first <= i && i <= last ? side : rest, join->inputs.items[i], arena);
  }
  const SvVariableList own = sv_variables_difference(&side->possible, &rest->possible, arena);
  for (size_t i = 0; i < join->values.count; ++i) {
    SvPlan* part = sv_variables_meet(&join->values.items[i]->variables, &own) ? side : rest;
    SV_APPEND(arena, &part->values, join->values.items[i]);
  }
  for (size_t i = 0; i < join->filters.count; ++i) {
    const SvExpr*        filter = join->filters.items[i];
    const SvVariableList read   = sv_expr_variables(filter, arena);
    SvPlan* part = sv_variables_meet(&read, &own) && sv_variables_within(&read, &side->certain) &&
                           !sv_expr_has_exists(filter)
                       ? side
                       : rest;
    SV_APPEND(arena, &part->filters, filter);
  }
}

/// The variables that the filters and the sets of `plan` read, and `others`.
static SvVariableList read_by(const SvPlan* plan, const SvVariableList* others, SvArena* arena) {
  SvVariableList read = {0};
  sv_variables_add_all(&read, others, arena);
  for (size_t i = 0; i < plan->filters.count; ++i) {
    sv_add_expr_variables(&read, plan->filters.items[i], arena);
  }
  for (size_t i = 0; i < plan->sets.count; ++i) {
    sv_variables_add(&read, plan->sets.items[i].variable, arena);
  }
  return read;
}

/// Whether `join` has one variable, and gives each of its terms once.
static bool is_set(const SvPlan* join) {
  const SvPlanKind kind = join->inputs.items[0]->kind;
  return join->inputs.count == 1 && join->possible.count == 1 &&
         (kind == SV_PLAN_CLOSURE || kind == SV_PLAN_DISTINCT);
}

static bool try_inputs(SvPlanner* planner, SvPlan* join, size_t first, size_t last, Demand demand) {
  SvArena* arena = planner->arena;
  SvPlan*  side  = sv_new_plan(SV_PLAN_JOIN, NULL, arena);
  SvPlan   rest  = {SV_PLAN_JOIN, .sets = join->sets};
  split(join, first, last, side, &rest, arena);
  const SvVariableList used   = sv_variables_union(&rest.possible, &demand.needed, arena);
  const SvVariableList read   = read_by(&rest, &used, arena);
  const SvVariableList shared = sv_variables_intersection(&read, &side->possible, arena);
  // The inputs that stay were ordered with the node bound, so an earlier one must bind it.
  const SvPlan before = {SV_PLAN_JOIN, .inputs = {join->inputs.items, first, 0},
                         .certain = rest.certain};
  if (shared.count != 1 || !(demand.as_set || is_set(side)) ||
      !binds_node(&before, shared.items[0]) ||
      !try_set(planner, join, (SvNodeSet){shared.items[0], side, false},
               join->inputs.items[first - 1]->rows)) {
    return false;
  }
  join->inputs  = rest.inputs;
  join->values  = rest.values;
  join->filters = rest.filters;
  return true;
}

static void collect_in_join(SvPlanner* planner, SvPlan* join, Demand demand) {
  const SvExprList filters = join->filters;
  join->filters            = (SvExprList){0};
  for (size_t i = 0; i < filters.count; ++i) {
    if (!try_exists(planner, join, filters.items[i])) {
      SV_APPEND(planner->arena, &join->filters, filters.items[i]);
    }
  }
  for (size_t first = 1; first < join->inputs.count && join->inputs.count <= MOST_INPUTS; ++first) {
    for (size_t last = join->inputs.count; last-- > first;) {
      if (try_inputs(planner, join, first, last, demand)) {
        last = join->inputs.count;
      }
    }
  }
}

// The steps that run once

static Demand demand_of_group(const SvOp* group, SvArena* arena) {
  Demand demand = {.as_set = true};
  sv_variables_add_all(&demand.needed, &group->variables, arena);
  for (size_t i = 0; i < group->aggregates.count; ++i) {
    const SvAggregate* aggregate = &group->aggregates.items[i];
    sv_add_expr_variables(&demand.needed, aggregate->argument, arena);
    demand.as_set &= aggregate->argument && sv_ignores_repeats(aggregate);
  }
  return demand;
}

/// What `plan` does with the rows of its first input.
static Demand demand_within(const SvPlan* plan, Demand demand, SvArena* arena) {
  if (plan->kind == SV_PLAN_GROUP) {
    return demand_of_group(plan->op, arena);
  }
  if (plan->kind == SV_PLAN_DISTINCT) {
    return (Demand){plan->possible, true};
  }
  Demand inner = {read_by(plan, &demand.needed, arena),
                  demand.as_set && plan->kind != SV_PLAN_SLICE};
  for (size_t i = 1; i < plan->inputs.count; ++i) {
    sv_variables_add_all(&inner.needed, &plan->inputs.items[i]->possible, arena);
  }
  for (size_t i = 0; i < plan->values.count; ++i) {
    sv_variables_add_all(&inner.needed, &plan->values.items[i]->variables, arena);
  }
  if (plan->kind == SV_PLAN_EXTEND) {
    sv_add_expr_variables(&inner.needed, plan->op->expr, arena);
  }
  for (size_t i = 0; plan->kind == SV_PLAN_ORDER && i < plan->op->keys.count; ++i) {
    sv_add_expr_variables(&inner.needed, plan->op->keys.items[i].expr, arena);
  }
  return inner;
}

void sv_collect_sets(SvPlanner* planner, SvPlan* plan, SvVariableList needed, bool as_set) {
  Demand demand = {needed, as_set};
  for (; plan->inputs.count; plan = plan->inputs.items[0]) {
    if (plan->kind == SV_PLAN_JOIN && !has_slice(plan)) {
      collect_in_join(planner, plan, demand);
    }
    if (plan->sets.count) {
      return;
    }
    for (size_t i = 1; plan->kind == SV_PLAN_UNION && i < plan->inputs.count; ++i) {
      sv_collect_sets(planner, plan->inputs.items[i], demand.needed, demand.as_set);
    }
    demand = plan->kind == SV_PLAN_UNION ? demand : demand_within(plan, demand, planner->arena);
  }
}
