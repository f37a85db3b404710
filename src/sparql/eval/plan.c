#include "sparql/eval/plan.h"

#include "sparql/eval/operators.h"
#include "sparql/parser.h"
#include "sparql/tree.h"
#include "sparql/variables.h"

/// Sending batches into a tree makes its plan deeper than the tree is.
enum { MAX_DEPTH = 4 * SV_MAX_QUERY_DEPTH };

SvDemand sv_demand_all(const SvDemand* demand, SvVariableList needed) {
  SvDemand all = *demand;
  all.needed   = needed;
  all.hints    = (SvExprList){0};
  all.as_set   = false;
  all.may_stop = false;
  all.top      = 0;
  all.tally    = NULL;
  return all;
}

void sv_demand_expr(SvDemand* demand, const SvExpr* expr) {
  const SvVariableList used = sv_expr_variables(expr, demand->arena);
  demand->needed            = sv_variables_union(&demand->needed, &used, demand->arena);
  if (!sv_expr_is_repeatable(expr)) {
    demand->as_set = false;
    demand->tally  = NULL;
  }
}

void sv_demand_hint(SvDemand* demand, const SvExpr* filter) {
  SvExprList conjuncts = {0};
  sv_add_conjuncts(&conjuncts, filter, demand->arena);
  demand->hints.capacity = 0; // The list is shared with the demand above
  for (size_t i = 0; i < conjuncts.count; ++i) {
    if (sv_expr_is_repeatable(conjuncts.items[i]) && !sv_expr_has_exists(conjuncts.items[i])) {
      SV_APPEND(demand->arena, &demand->hints, conjuncts.items[i]);
    }
  }
}

const SvTerm* sv_fresh_blank(const SvRun* run, uint64_t scope, SvText label, SvArena* arena,
                             SvError* error) {
  SvExprContext context = run->expressions;
  context.solution      = scope;
  const SvExpr* name    = sv_term_expr(sv_term_new(arena, sv_literal(label, SV_XSD_STRING)), arena);
  return sv_expr_evaluate(&context, sv_call_with("BNODE", name, NULL, arena), NULL, arena, error);
}

/// Whether `op` is an ORDER, or may stand between a query's SLICE and its ORDER.
static bool leads_to_order(const SvOp* op) {
  return op->kind == SV_OP_ORDER || op->kind == SV_OP_PROJECT || op->kind == SV_OP_DISTINCT;
}

/// Drops what is needed or hinted of variables that `op` never binds.
static SvDemand narrow(const SvDemand* wide, const SvOp* op) {
  const SvVariableList possible = sv_op_possible(op, wide->arena);
  SvDemand             demand   = *wide;
  demand.needed                 = sv_variables_intersection(&wide->needed, &possible, wide->arena);
  demand.hints                  = (SvExprList){0};
  demand.top                    = leads_to_order(op) ? wide->top : 0;
  ++demand.depth;
  for (size_t i = 0; i < wide->hints.count; ++i) {
    const SvVariableList used = sv_expr_variables(wide->hints.items[i], wide->arena);
    if (sv_variables_within(&used, &possible)) {
      SV_APPEND(wide->arena, &demand.hints, wide->hints.items[i]);
    }
  }
  return demand;
}

static bool reads_graph(const SvOp* op, void* context) {
  (void)context;
  return op->triples.count || op->kind == SV_OP_PATH;
}

static bool leaves_graph(const SvOp* op, void* context) {
  (void)context;
  return op->kind == SV_OP_GRAPH || op->kind == SV_OP_SERVICE;
}

/// The source's stream for `op`, or NULL if it declines or fails.
static SvRows* offer(const SvDemand* demand, const SvOp* op, SvError* error) {
  if (!sv_op_search(op, &(SvSearch){.op = reads_graph}) ||
      sv_op_search(op, &(SvSearch){.op = leaves_graph})) {
    return NULL;
  }
  SvOffer* offered = SV_NEW(demand->arena, SvOffer);
  *offered         = (SvOffer){.op          = op,
                               .query       = demand->run->query,
                               .variables   = demand->variables,
                               .needed      = demand->needed,
                               .hints       = demand->hints,
                               .as_set      = demand->as_set,
                               .may_stop    = demand->may_stop,
                               .expressions = &demand->run->expressions,
                               .watch       = demand->run->watch,
                               .arena       = demand->arena};
  SvText  reason   = {0};
  SvRows* rows     = demand->source->take(demand->source, offered, &reason, error);
  if (rows) {
    sv_step_taken(demand->step, demand->source->name, rows, demand->arena);
  } else {
    sv_step_declined(demand->step, reason);
  }
  return rows;
}

/// The source's stream of each value of the one variable that is needed, with its tally; or NULL.
/// With more variables, the source would hold much and save little.
static SvRows* offer_tally(const SvDemand* demand, const SvOp* op, SvError* error) {
  if (!demand->tally || demand->needed.count != 1) {
    return NULL;
  }
  SvOp* group = sv_op_new((SvOp){.kind = SV_OP_GROUP, .input = op, .variables = demand->needed},
                          demand->arena);
  SV_APPEND(demand->arena, &group->aggregates, *demand->tally);
  SvDemand counted = *demand;
  counted.needed   = sv_op_possible(group, demand->arena);
  return offer(&counted, group, error);
}

/// Whether `op` gives the same for equal solutions, and passes on what else they have.
static bool keeps_tally(const SvOp* op) {
  return (op->kind == SV_OP_FILTER || op->kind == SV_OP_EXTEND) && !sv_expr_has_exists(op->expr);
}

SvRows* sv_plan(const SvDemand* demand, const SvOp* op, SvError* error) {
  while (op->kind == SV_OP_EXTEND && !sv_variables_has(&demand->needed, op->variable)) {
    op = op->input;
  }
  if (demand->depth > MAX_DEPTH) {
    sv_error_set(error, SV_BAD_INPUT, "the query is nested too deeply to be planned");
  }
  if (sv_failed(error) || !sv_watch_check(demand->run->watch, error)) {
    return NULL;
  }
  SvDemand own = narrow(demand, op);
  own.step     = sv_step_open(demand->step, op, demand->arena);
  SvRows* rows = offer_tally(&own, op, error);
  rows         = rows || sv_failed(error) ? rows : offer(&own, op, error);
  own.tally    = keeps_tally(op) ? own.tally : NULL;
  if (!rows && !sv_failed(error)) {
    rows = sv_plan_locally(&own, op, error);
  }
  return rows ? sv_step_count(own.step, rows, demand->arena) : NULL;
}

typedef struct {
  SvMapper        mapper;
  const SvDemand* demand;
  const SvOp*     input; ///< With an EXTEND for each EXISTS so far
  SvVariable      next_mark;
} Lifter;

static const SvExpr* lift_expr(SvMapper* mapper, const SvExpr* expr) {
  Lifter* lifter = (Lifter*)mapper;
  if (expr->kind != SV_EXPR_EXISTS) {
    return sv_expr_map(mapper, expr);
  }
  const SvVariable mark = lifter->next_mark++;
  lifter->input         = sv_extend_op(lifter->input, mark, expr, mapper->arena);
  return sv_term_expr(sv_variable_term(lifter->demand->variables, mark, mapper->arena),
                      mapper->arena);
}

/// `op` with each EXISTS in its expressions computed below it, where that can be done in batches.
static const SvOp* lift_exists(const SvDemand* demand, const SvOp* op) {
  Lifter lifter = {{NULL, lift_expr, demand->arena}, demand, op->input, demand->run->first_mark};
  if (op->kind == SV_OP_FILTER) {
    SvExprList conjuncts = {0};
    SvExprList plain     = {0};
    SvExprList costly    = {0};
    sv_add_conjuncts(&conjuncts, op->expr, demand->arena);
    for (size_t i = 0; i < conjuncts.count; ++i) {
      SvExprList* list = sv_expr_has_exists(conjuncts.items[i]) ? &costly : &plain;
      SV_APPEND(demand->arena, list, conjuncts.items[i]);
    }
    if (!costly.count) {
      return op;
    }
    lifter.input = sv_filter_op(op->input, sv_conjunction(plain, demand->arena), demand->arena);
    op           = sv_filter_op(lifter.input, sv_conjunction(costly, demand->arena), demand->arena);
  }
  SvOp* lifted  = sv_op_map(&lifter.mapper, op);
  lifted->input = lifter.input;
  return lifted;
}

SvRows* sv_plan_locally(const SvDemand* demand, const SvOp* op, SvError* error) {
  static const struct {
    SvOperator*      plan;
    SvBatchOperator* plan_with_batch;
    bool             lifts_exists;
  } operators[] = {
      [SV_OP_BGP]       = {.plan = sv_plan_bgp},
      [SV_OP_PATH]      = {.plan_with_batch = sv_plan_path},
      [SV_OP_VALUES]    = {.plan = sv_plan_values},
      [SV_OP_JOIN]      = {.plan = sv_plan_join},
      [SV_OP_LEFT_JOIN] = {.plan = sv_plan_left_join},
      [SV_OP_MINUS]     = {.plan = sv_plan_minus},
      [SV_OP_UNION]     = {.plan = sv_plan_union},
      [SV_OP_FILTER]    = {.plan = sv_plan_filter, .lifts_exists = true},
      [SV_OP_EXTEND]    = {.plan = sv_plan_extend, .lifts_exists = true},
      [SV_OP_GRAPH]     = {.plan_with_batch = sv_plan_graph},
      [SV_OP_SERVICE]   = {.plan_with_batch = sv_plan_service},
      [SV_OP_GROUP]     = {.plan = sv_plan_group, .lifts_exists = true},
      [SV_OP_ORDER]     = {.plan = sv_plan_order, .lifts_exists = true},
      [SV_OP_PROJECT]   = {.plan = sv_plan_project},
      [SV_OP_DISTINCT]  = {.plan = sv_plan_distinct},
      [SV_OP_SLICE]     = {.plan = sv_plan_slice},
  };
  if (op->kind == SV_OP_EXTEND && op->expr->kind == SV_EXPR_EXISTS) {
    return sv_plan_exists(demand, op, error);
  }
  if (operators[op->kind].lifts_exists) {
    op = lift_exists(demand, op);
  }
  return operators[op->kind].plan ? operators[op->kind].plan(demand, op, error)
                                  : operators[op->kind].plan_with_batch(demand, NULL, op, error);
}
