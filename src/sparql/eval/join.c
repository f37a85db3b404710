// Plans joins, and moves a batch of bindings further into what the source declined it with.
#include "sparql/eval/join.h"

#include "sparql/eval/correlate.h"
#include "sparql/eval/operators.h"
#include "sparql/expr/call.h"
#include "sparql/rewrite/joins.h"
#include "sparql/tree.h"
#include "sparql/variables.h"

SvRow sv_join_pair(const SvJoin* join, const SvHeld* held, const SvHeldRow* kept,
                   const SvVariableList* columns, SvRow row, SvError* error) {
  sv_row_clear(join->row, &held->columns);
  sv_row_copy(join->row, columns, row);
  for (size_t i = 0; i < held->columns.count; ++i) {
    if (kept->cells[i]) {
      join->row[held->columns.items[i]] = kept->cells[i];
    }
  }
  if (!join->condition || join->is_correlated) {
    return join->row;
  }
  sv_arena_reset(join->scratch);
  const SvExprContext* context = &join->demand.run->expressions;
  return sv_expr_holds(context, join->condition, join->row, join->scratch, error) ? join->row
                                                                                  : NULL;
}

SvRow sv_join_finish(const SvJoin* join, SvRow left, bool matched) {
  if (join->kind == SV_JOIN_INNER || (matched && join->kind != SV_JOIN_EXISTS)) {
    return NULL;
  }
  sv_row_clear(join->row, &join->right_columns);
  sv_row_copy(join->row, &join->left_columns, left);
  if (join->kind == SV_JOIN_EXISTS) {
    join->row[join->mark] = sv_boolean_result(matched);
  }
  return join->row;
}

/// The demand on the right side, given that on the left.
static SvDemand right_demand(const SvJoin* join, const SvDemand* left) {
  SvDemand demand = sv_join_pairs(join) ? *left : sv_demand_all(left, join->shared);
  demand.as_set   = demand.as_set || !sv_join_pairs(join);
  if (join->kind == SV_JOIN_OPTIONAL) {
    demand.hints = (SvExprList){0};
    sv_demand_hint(&demand, join->condition);
  }
  return demand;
}

/// Completes and starts a join of which `kind`, `right`, `condition` and `mark` are set.
static SvRows* start(const SvDemand* demand, SvJoin* join, const SvOp* left, SvError* error) {
  static const char* const titles[][2] = {
      [SV_JOIN_INNER]    = {"Product", "Join on"},
      [SV_JOIN_OPTIONAL] = {"Optional", "Optional on"},
      [SV_JOIN_MINUS]    = {"Minus", "Minus on"},
      [SV_JOIN_EXISTS]   = {"Exists", "Exists on"},
  };
  SvArena*             arena    = demand->arena;
  const SvVariableList in_left  = sv_op_possible(left, arena);
  SvVariableList       in_right = join->kind == SV_JOIN_EXISTS ? sv_op_mentioned(join->right, arena)
                                                               : sv_op_possible(join->right, arena);
  if (sv_expr_has_exists(join->condition)) {
    sv_add_expr_variables(&in_right, join->condition, arena);
    join->is_correlated = true;
  }
  join->shared = sv_variables_intersection(&in_left, &in_right, arena);
  if (join->kind == SV_JOIN_EXISTS) {
    join->is_correlated = !sv_substitution_is_join(join->right, &join->shared, arena);
  }
  sv_demand_title(demand, titles[join->kind][join->shared.count > 0], &join->shared);

  SvDemand below = *demand;
  below.needed   = sv_variables_union(&demand->needed, &join->shared, arena);
  sv_demand_expr(&below, join->condition);
  join->demand        = right_demand(join, &below);
  join->left_columns  = sv_variables_intersection(&below.needed, &in_left, arena);
  join->right_columns = sv_variables_intersection(&join->demand.needed, &in_right, arena);
  join->demand.needed = join->right_columns;
  join->scratch       = sv_arena_child(demand->arena);
  join->row           = sv_demand_row(demand);

  below.needed = join->left_columns;
  SvRows* rows = sv_plan(&below, left, error);
  return rows ? sv_batch_join(join, rows, error) : NULL;
}

static SvJoin* new_join(const SvDemand* demand, SvJoinKind kind, const SvOp* right) {
  SvJoin* join = SV_NEW(demand->arena, SvJoin);
  join->kind   = kind;
  join->right  = right;
  return join;
}

SvRows* sv_plan_left_join(const SvDemand* demand, const SvOp* op, SvError* error) {
  SvJoin* join    = new_join(demand, SV_JOIN_OPTIONAL, op->right);
  join->condition = op->expr;
  return start(demand, join, op->input, error);
}

SvRows* sv_plan_minus(const SvDemand* demand, const SvOp* op, SvError* error) {
  return start(demand, new_join(demand, SV_JOIN_MINUS, op->right), op->input, error);
}

/// `pattern` without the modifiers that do not change whether it has a solution.
static const SvOp* bare_pattern(const SvOp* pattern) {
  while (pattern->kind == SV_OP_DISTINCT || pattern->kind == SV_OP_ORDER ||
         pattern->kind == SV_OP_PROJECT ||
         (pattern->kind == SV_OP_SLICE && pattern->limit && !pattern->offset)) {
    pattern = pattern->input;
  }
  return pattern;
}

SvRows* sv_plan_exists(const SvDemand* demand, const SvOp* op, SvError* error) {
  SvJoin* join    = new_join(demand, SV_JOIN_EXISTS, bare_pattern(op->expr->pattern));
  join->mark      = op->variable;
  SvDemand varied = *demand;
  varied.as_set   = demand->as_set && sv_expr_is_repeatable(op->expr);
  return start(&varied, join, op->input, error);
}

SvRows* sv_plan_bgp(const SvDemand* demand, const SvOp* op, SvError* error) {
  static const SvOp unit = {.kind = SV_OP_VALUES, .row_count = 1};
  if (op->triples.count == 0) {
    sv_demand_title(demand, "One empty solution", NULL);
    return sv_plan_values(demand, &unit, error);
  }
  if (op->triples.count == 1) {
    sv_error_set(error, SV_FAILED, "%s cannot match a triple pattern", demand->source->name);
    return NULL;
  }
  return sv_plan_locally(demand,
                         sv_split_bgp((SvJoinGuide){demand->source, demand->variables}, op,
                                      &(SvVariableList){0}, demand->arena),
                         error);
}

/// JOIN(batch, op) for a JOIN, as joins that start with an operand that the batch can look up.
static const SvOp* push_into_join(const SvOp* batch, const SvOp* op, SvArena* arena) {
  const bool  left_first = sv_lookup_keys(op->input, &batch->variables, arena).count > 0;
  const SvOp* first      = left_first ? op->input : op->right;
  return sv_join_op(sv_join_op(batch, first, arena), left_first ? op->right : op->input, arena);
}

/// Plans JOIN(batch, op), where `op` can be looked up by all of the batch's variables.
static SvRows* push(const SvDemand* demand, const SvOp* batch, const SvOp* op, SvError* error) {
  SvArena* arena    = demand->arena;
  SvOpList branches = {0};
  switch (op->kind) {
  case SV_OP_PATH:
    return sv_plan_path(demand, batch, op, error);
  case SV_OP_GRAPH:
    return sv_plan_graph(demand, batch, op, error);
  case SV_OP_SERVICE:
    return sv_plan_service(demand, batch, op, error);
  case SV_OP_BGP:
    if (op->triples.count > 1) {
      op = push_into_join(batch,
                          sv_split_bgp((SvJoinGuide){demand->source, demand->variables}, op,
                                       &batch->variables, arena),
                          arena);
    }
    break;
  case SV_OP_JOIN:
    op = push_into_join(batch, op, arena);
    break;
  case SV_OP_UNION:
    for (size_t i = 0; i < op->branches.count; ++i) {
      SV_APPEND(arena, &branches, sv_join_op(batch, op->branches.items[i], arena));
    }
    op = sv_union_op(branches, arena);
    break;
  default:
    op = sv_op_over(op, sv_join_op(batch, op->input, arena), arena);
  }
  return sv_plan_locally(demand, op, error);
}

SvRows* sv_plan_join(const SvDemand* demand, const SvOp* op, SvError* error) {
  const SvOp* left = op->input;
  if (left == demand->batch && left->variables.count &&
      sv_lookup_keys(op->right, &left->variables, demand->arena).count == left->variables.count) {
    return push(demand, left, op->right, error);
  }
  return start(demand, new_join(demand, SV_JOIN_INNER, op->right), left, error);
}
