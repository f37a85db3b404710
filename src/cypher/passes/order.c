// Goes down the plan with what each step will be given, and writes the estimator's choices into it.
#include "cypher/estimate/estimate.h"
#include "cypher/passes/passes.h"

/// Work below this many rows is not worth a second request.
#define LITTLE_WORK 1e4

/// Declines a search that Neo4j would repeat for each of many rows. The evaluator joins such parts
/// by hashing, and makes the search once.
static void check_product(SvPlanner* planner, const SvGiven* given, SvEstimate estimate) {
  if (given->has_rows && estimate.is_apart &&
      given->rows * estimate.cost > 4 * (given->rows + estimate.cost) + LITTLE_WORK) {
    sv_planner_decline(planner, SV_TEXT("its patterns are not connected by nodes or edges"));
  }
}

static void order(SvEstimator* estimator, SvPlanner* planner, SvPlan* plan, SvGiven given) {
  const SvEstimate estimate = sv_estimate_and_arrange(estimator, plan, &given);
  plan->rows                = given.rows * estimate.rows;
  if (!plan->inputs.count) {
    check_product(planner, &given, estimate);
  }
  SvGiven next = sv_given_within(estimator, plan, &given);
  for (size_t i = 0; i < plan->inputs.count; ++i) {
    SvPlan* input = plan->inputs.items[i];
    order(estimator, planner, input, next);
    if (plan->kind != SV_PLAN_UNION) {
      next = sv_given_after(estimator, plan, input, &next, input->rows);
    }
  }
  for (size_t i = 0; i < plan->subplans.count; ++i) {
    order(estimator, planner, plan->subplans.items[i].plan, next);
  }
}

void sv_order_plan(SvPlanner* planner, SvPlan* plan, SvExprList hints) {
  SvEstimator estimator = {.planner = planner};
  order(&estimator, planner, plan, sv_given_filters(&estimator, (SvGiven){.rows = 1}, hints));
}
