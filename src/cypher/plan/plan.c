#include "cypher/plan/plan.h"

#include "sparql/variables.h"

SvPlan* sv_new_plan(SvPlanKind kind, SvPlan* input, SvArena* arena) {
  SvPlan* plan = SV_NEW(arena, SvPlan);
  plan->kind   = kind;
  if (input) {
    sv_add_to_plan(plan, input, arena);
  }
  return plan;
}

void sv_add_to_plan(SvPlan* plan, SvPlan* part, SvArena* arena) {
  if (plan->kind != SV_PLAN_MATCH) {
    SV_APPEND(arena, &plan->inputs, part);
  }
  for (size_t i = 0; plan->kind == SV_PLAN_MATCH && i < part->atoms.count; ++i) {
    SV_APPEND(arena, &plan->atoms, part->atoms.items[i]);
  }
  plan->possible = sv_variables_union(&plan->possible, &part->possible, arena);
  plan->certain  = sv_variables_union(&plan->certain, &part->certain, arena);
}

const SvPlan* sv_subplan_for(const SvPlan* plan, const SvExpr* exists) {
  for (size_t i = 0; plan && i < plan->subplans.count; ++i) {
    if (plan->subplans.items[i].exists == exists) {
      return plan->subplans.items[i].plan;
    }
  }
  return NULL;
}

SvPlan* sv_rewrite_plan(SvPlanner* planner, SvPlan* plan, SvPlan* (*visit)(SvPlanner*, SvPlan*)) {
  for (size_t i = 0; i < plan->inputs.count; ++i) {
    plan->inputs.items[i] = sv_rewrite_plan(planner, plan->inputs.items[i], visit);
  }
  for (size_t i = 0; i < plan->subplans.count; ++i) {
    plan->subplans.items[i].plan = sv_rewrite_plan(planner, plan->subplans.items[i].plan, visit);
  }
  for (size_t i = 0; i < plan->sets.count; ++i) {
    plan->sets.items[i].plan = sv_rewrite_plan(planner, plan->sets.items[i].plan, visit);
  }
  return visit(planner, plan);
}
