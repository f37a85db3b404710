#include "cypher/translate.h"

#include "cypher/estimate/estimate.h"
#include "cypher/passes/passes.h"
#include "sparql/variables.h"

#include <math.h>

/// The hints that read only what each solution of `plan` binds.
static SvExprList usable_hints(const SvOffer* offer, const SvPlan* plan) {
  SvExprList hints = {0};
  for (size_t i = 0; i < offer->hints.count; ++i) {
    const SvVariableList read = sv_expr_variables(offer->hints.items[i], offer->arena);
    if (read.count && sv_variables_within(&read, &plan->certain)) {
      SV_APPEND(offer->arena, &hints, offer->hints.items[i]);
    }
  }
  return hints;
}

SvTranslation sv_translate(SvFacts facts, const SvOffer* offer) {
  SvPlanner* planner   = SV_NEW(offer->arena, SvPlanner);
  *planner             = (SvPlanner){facts, offer->variables, .arena = offer->arena};
  SvPlan*       plan   = sv_simplify_plan(planner, sv_unfold(planner, offer->op));
  SvTranslation result = {planner, .plan = plan};
  if (planner->reason.length) {
    return result;
  }
  const SvWanted wanted = {offer->needed, usable_hints(offer, plan), offer->as_set};
  sv_order_plan(planner, plan, wanted.hints);
  if (!planner->reason.length) {
    sv_collect_sets(planner, plan, wanted.needed, wanted.as_set);
  }
  if (!planner->reason.length) {
    result.emitted = sv_emit_statement(planner, sv_label_starts(planner, plan), wanted);
  }
  // Without a statement, nothing would check what it takes for granted of the data.
  const SvDoubts unchecked =
      result.emitted.select.doubts & ~(SvDoubts)(SV_DOUBT_SURVEY | SV_DOUBT_RARE);
  if (!planner->reason.length && result.emitted.is_empty && unchecked) {
    facts.allowed &= ~unchecked;
    return sv_translate(facts, offer);
  }
  // Nor is a request needed to check the survey, if the configuration alone rules the subtree out.
  if (!planner->reason.length && result.emitted.is_empty && sv_known(&facts)) {
    facts.allowed &= ~(SvDoubts)SV_DOUBT_SURVEY;
    const SvTranslation certain = sv_translate(facts, offer);
    return !certain.planner->reason.length && certain.emitted.is_empty ? certain : result;
  }
  return result;
}

double sv_estimate_op(SvFacts facts, const SvOp* op, const SvVariableList* bound,
                      const SvVariableTable* variables, SvArena* arena) {
  SvPlanner     planner = {facts, variables, .arena = arena};
  const SvPlan* plan    = sv_simplify_plan(&planner, sv_unfold(&planner, op));
  if (planner.reason.length) {
    return NAN;
  }
  const SvGiven    given    = {*bound, .rows = 1};
  const SvEstimate estimate = sv_estimate(&(SvEstimator){.planner = &planner}, plan, &given);
  return estimate.cost < SV_IMPOSSIBLE_COST ? estimate.rows : NAN;
}
