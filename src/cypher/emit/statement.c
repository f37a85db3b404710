#include "cypher/emit/statement.h"

#include "cypher/emit/assume.h"
#include "cypher/emit/expr/weaker.h"
#include "cypher/emit/nodes.h"
#include "cypher/emit/operators.h"
#include "sparql/variables.h"

/// The most rows that `plan` can have.
static uint64_t most_rows(const SvPlan* plan) {
  switch (plan->kind) {
  case SV_PLAN_SLICE:
    return plan->op->limit;
  case SV_PLAN_GROUP:
    return plan->op->variables.count ? UINT64_MAX : 1;
  case SV_PLAN_JOIN:
  case SV_PLAN_EXTEND:
  case SV_PLAN_ORDER:
  case SV_PLAN_PROJECT:
  case SV_PLAN_DISTINCT:
    return plan->inputs.count == 1 ? most_rows(plan->inputs.items[0]) : UINT64_MAX;
  default:
    return UINT64_MAX;
  }
}

static const SvCypher* column_value(SvEmitter* e, const SvShape* shape, size_t part) {
  const SvCypher* value = shape->parts[part];
  if (shape->kind == SV_SHAPE_NODE || (shape->kind == SV_SHAPE_TRIPLE && part != 1)) {
    return sv_node_reference(e, (SvNode){value, .groups = shape->groups});
  }
  const bool edge =
      part == 0 && (shape->kind == SV_SHAPE_EDGE || shape->kind == SV_SHAPE_SINGLETON);
  return edge ? SV_CYPHER(e->arena, "id(%0)", value) : value;
}

static void add_outputs(SvEmitter* e, SvEmitted* result, SvBlock* names, SvBound bound) {
  const bool nullable = bound.binding.optional || bound.binding.shapes.count > 1;
  for (size_t i = 0; i < bound.binding.shapes.count; ++i) {
    const SvShape* shape = &bound.binding.shapes.items[i];
    const bool     fixed = shape->constant && !nullable;
    SV_APPEND(
        e->arena, &result->outputs,
        (SvOutputShape){bound.variable, *shape, fixed ? SV_NOT_FOUND : e->select.columns.count});
    for (size_t k = 0; k < sv_part_count(shape->kind) && !fixed; ++k) {
      const SvCypher* name = sv_block_name(names, sv_variable_name(e, bound.variable));
      SV_APPEND(e->arena, &e->select.columns, (SvColumn){column_value(e, shape, k), name});
    }
  }
}

/// Filters by `hint` if it has exact Cypher or a weaker test, and returns whether it has.
static bool apply_hint(SvEmitter* e, SvBlock* block, const SvExpr* hint, const SvScope* scope) {
  SvEmitter trial = *e;
  SvBlock   probe = {.arena = e->arena, .parent = block, .settled = block->settled};
  sv_apply_filter(&trial, &probe, NULL, hint, scope);
  if (!sv_declined(&trial)) {
    sv_apply_filter(e, block, NULL, hint, scope);
    return true;
  }
  const SvCypher* weaker = sv_weaker_condition(e, hint, scope);
  if (weaker) {
    sv_block_filter(block, weaker);
  }
  return weaker != NULL;
}

/// Leaves in `wanted` only the hints that were of use.
static SvEmitted emit_once(SvEmitter* e, const SvPlan* plan, SvWanted* wanted) {
  SvArena*        arena   = e->arena;
  SvEmitted       result  = {0};
  SvBlock         block   = {.arena = arena};
  SvBlock         names   = {.arena = arena};
  const SvContext context = {
      .needed = wanted->needed, .only_output = wanted->needed, .as_set = wanted->as_set};
  const SvScope scope =
      sv_emit(e, &block, plan, sv_context_filtered(context, wanted->hints, arena));
  const SvExprList hints = wanted->hints;
  wanted->hints          = (SvExprList){0};
  for (size_t i = 0; i < hints.count; ++i) {
    if (sv_declined(e) || block.empty || apply_hint(e, &block, hints.items[i], &scope)) {
      SV_APPEND(arena, &wanted->hints, hints.items[i]);
    }
  }
  e->select.most_rows = most_rows(plan);
  if (wanted->as_set && !wanted->needed.count && e->select.most_rows > 1) {
    sv_block_add(&block, sv_cypher_word(arena, "WITH * LIMIT 1"));
    e->select.most_rows = 1;
  }
  for (size_t i = 0; i < scope.count; ++i) {
    if (sv_variables_has(&wanted->needed, scope.items[i].variable)) {
      add_outputs(e, &result, &names, scope.items[i]);
    }
  }
  sv_assume_absent_names(e);
  result.is_empty           = block.empty;
  result.select             = e->select;
  result.select.clauses     = sv_block_finish(&block);
  result.select.doubts      = e->doubts | (e->known ? SV_DOUBT_SURVEY : 0);
  result.select.likely_rows = plan->rows;
  if (e->checks.branches.count) {
    e->checks.otherwise = sv_cypher_false;
    result.select.check = sv_choice_end(arena, e->checks);
  }
  sv_within_size(e, sv_cypher_braces(arena, result.select.clauses));
  if (!block.visible.count && !block.empty) {
    sv_decline(e, "it does not read the graph");
  }
  return result;
}

/// Whether the assumed types did harm. A filter that they rule out drops its pattern, and with it
/// the check of those types; and they may leave an expression without Cypher.
static bool regrets_types(const SvEmitter* e, const SvEmitted* result) {
  return e->doubts & SV_DOUBT_TYPES && (e->has_dropped || result->is_empty || sv_declined(e));
}

SvEmitted sv_emit_statement(SvPlanner* planner, const SvPlan* plan, SvWanted wanted) {
  SvEmitter start   = sv_emitter(planner);
  SvEmitter emitter = {0};
  SvEmitted result  = {0};
  // A hint that is of no use would only keep the values that it reads from being sent whole, and a
  // key that turns out to be uncached must be read in another way from the start.
  for (bool is_final = false; !is_final;) {
    const size_t hints = wanted.hints.count;
    emitter            = start;
    result             = emit_once(&emitter, plan, &wanted);
    start.allowed &= regrets_types(&emitter, &result) ? ~(SvDoubts)SV_DOUBT_TYPES : SV_ALL_DOUBTS;
    is_final = wanted.hints.count == hints && emitter.uncached.count == start.uncached.count &&
               emitter.allowed == start.allowed;
    start.uncached = emitter.uncached;
  }
  sv_planner_decline(planner, emitter.reason);
  planner->remarks.slow_scans = emitter.slow_scans;
  planner->remarks.checked    = planner->absent_types;
  return result;
}
