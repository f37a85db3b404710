// Moves each conjunct of a filter as far down as it keeps its meaning.
#include "sparql/rewrite/joins.h"
#include "sparql/rewrite/listed.h"
#include "sparql/rewrite/rewrite.h"
#include "sparql/tree.h"
#include "sparql/variables.h"

typedef struct {
  SvMapper    mapper;
  SvJoinGuide guide;
} Placer;

static const SvOp* place(SvMapper* mapper, const SvOp* op, SvExprList conjuncts);

static const SvOp* place_none(SvMapper* mapper, const SvOp* op) {
  return place(mapper, op, (SvExprList){0});
}

/// Removes from `conjuncts`, and returns, those that can be tested once `bound` are bound. EXISTS
/// stays where it was written, since it costs more than the rows that it might save.
static SvExprList take_testable(SvExprList* conjuncts, const SvVariableList* bound,
                                SvArena* arena) {
  SvExprList taken = {0};
  SvExprList left  = {0};
  for (size_t i = 0; i < conjuncts->count; ++i) {
    const SvExpr*        conjunct = conjuncts->items[i];
    const SvVariableList used     = sv_expr_variables(conjunct, arena);
    const bool moves = sv_variables_within(&used, bound) && !sv_expr_has_exists(conjunct) &&
                       sv_expr_is_repeatable(conjunct);
    SvExprList* list = moves ? &taken : &left;
    SV_APPEND(arena, list, conjunct);
  }
  *conjuncts = left;
  return taken;
}

/// Like take_testable(), for the variables that `op` certainly binds.
static SvExprList take_for(const SvOp* op, SvExprList* conjuncts, SvArena* arena) {
  if (!conjuncts->count) {
    return (SvExprList){0};
  }
  const SvVariableList certain = sv_op_certain(op, arena);
  return take_testable(conjuncts, &certain, arena);
}

static void append_all(SvExprList* list, SvExprList more, SvArena* arena) {
  for (size_t i = 0; i < more.count; ++i) {
    SV_APPEND(arena, list, more.items[i]);
  }
}

static const SvOp* filtered(const SvOp* op, SvExprList conjuncts, SvArena* arena) {
  return sv_filter_op(op, sv_conjunction(conjuncts, arena), arena);
}

/// For a join, or for a pattern or a path as a join of one operand.
static const SvOp* place_in_join(SvMapper* mapper, const SvOp* op, SvExprList conjuncts) {
  SvArena*         arena    = mapper->arena;
  SvOpList         operands = {0};
  const SvExprList testable = take_for(op, &conjuncts, arena);
  SvExprList       waiting  = {0};
  for (size_t i = 0; i < testable.count; ++i) {
    const SvOp* values = sv_listed_values(testable.items[i], false, arena);
    if (values) {
      SV_APPEND(arena, &operands, values);
    } else {
      SV_APPEND(arena, &waiting, testable.items[i]);
    }
  }
  sv_add_join_operands(&operands, op, arena);
  operands = sv_arrange_join(((Placer*)mapper)->guide, operands, arena);
  for (size_t i = 0; i < operands.count; ++i) {
    const SvOp* operand = operands.items[i];
    if (operand->kind == SV_OP_BGP || operand->kind == SV_OP_PATH) {
      operands.items[i] = filtered(operand, take_for(operand, &waiting, arena), arena);
    } else if (operand->kind != SV_OP_VALUES) {
      operands.items[i] = place(mapper, operand, take_for(operand, &waiting, arena));
    }
  }
  append_all(&waiting, conjuncts, arena);
  return filtered(sv_join_all(operands, arena), waiting, arena);
}

static const SvOp* place_in_union(SvMapper* mapper, const SvOp* op, SvExprList conjuncts) {
  const SvExprList testable = take_for(op, &conjuncts, mapper->arena);
  SvOpList         branches = {0};
  for (size_t i = 0; i < op->branches.count; ++i) {
    SV_APPEND(mapper->arena, &branches, place(mapper, op->branches.items[i], testable));
  }
  return filtered(sv_union_op(branches, mapper->arena), conjuncts, mapper->arena);
}

/// `op` with the patterns of its EXISTS rewritten, and its operands as they are.
static SvOp* place_in_expressions(SvMapper* mapper, const SvOp* op) {
  SvOp alone  = *op;
  alone.input = NULL;
  alone.right = NULL;
  return sv_op_map(mapper, &alone);
}

/// For an operator that passes on, or drops, the solutions of its input one by one.
static const SvOp* place_in_input(SvMapper* mapper, const SvOp* op, SvExprList conjuncts) {
  SvArena*   arena = mapper->arena;
  SvExprList below = {0};
  if (conjuncts.count) {
    const SvVariableList outside = sv_op_certain(op, arena);
    const SvVariableList inside  = sv_op_certain(op->input, arena);
    const SvVariableList both    = sv_variables_intersection(&outside, &inside, arena);
    // Without keys, a GROUP has a solution even if its input has none.
    below = both.count ? take_testable(&conjuncts, &both, arena) : below;
  }
  SvOp* copy  = place_in_expressions(mapper, op);
  copy->input = place(mapper, op->input, below);
  if (op->kind == SV_OP_LEFT_JOIN) {
    SvExprList condition = {0};
    sv_add_conjuncts(&condition, copy->expr, arena);
    copy->right = place(mapper, op->right, take_for(op->right, &condition, arena));
    copy->expr  = sv_conjunction(condition, arena);
  } else if (op->right) {
    copy->right = place_none(mapper, op->right);
  }
  return filtered(copy, conjuncts, arena);
}

/// `op`, rewritten, under a filter of `conjuncts`.
static const SvOp* place(SvMapper* mapper, const SvOp* op, SvExprList conjuncts) {
  SvExprList all = {0};
  switch (op->kind) {
  case SV_OP_FILTER:
    sv_add_conjuncts(&all, sv_expr_map(mapper, op->expr), mapper->arena);
    append_all(&all, conjuncts, mapper->arena);
    return place(mapper, op->input, all);
  case SV_OP_BGP:
  case SV_OP_PATH:
  case SV_OP_JOIN:
    return place_in_join(mapper, op, conjuncts);
  case SV_OP_UNION:
    return place_in_union(mapper, op, conjuncts);
  case SV_OP_VALUES:
  case SV_OP_SERVICE:
  case SV_OP_SLICE:
    return filtered(sv_op_map(mapper, op), conjuncts, mapper->arena);
  default:
    return place_in_input(mapper, op, conjuncts);
  }
}

const SvOp* sv_place_filters(const SvRewriting* rewriting, const SvOp* root) {
  Placer placer = {{place_none, NULL, rewriting->arena}, {rewriting->source, rewriting->variables}};
  return place_none(&placer.mapper, root);
}
