#include "sparql/eval/correlate.h"

#include "sparql/eval/automaton.h"
#include "sparql/tree.h"
#include "sparql/variables.h"

/// Whether a path between two variables has solutions of length zero. Those range over the nodes
/// of the graph, whereas a constant reaches itself even if the graph does not have it.
static bool ranges_over_nodes(const SvOp* op) {
  return sv_is_variable(op->subject) && sv_is_variable(op->object) &&
         sv_path_may_be_empty(op->path);
}

/// The variables that `op` reads or compares beside what its input gives it.
static SvVariableList own_variables(const SvOp* op, SvArena* arena) {
  SvOp alone  = *op;
  alone.input = NULL;
  return sv_op_mentioned(&alone, arena);
}

static bool binds_outer_first(const SvOp* input, const SvVariableList* used,
                              const SvVariableList* outer, SvArena* arena) {
  const SvVariableList seen = sv_variables_intersection(used, outer, arena);
  if (!seen.count) {
    return true;
  }
  const SvVariableList certain = sv_op_certain(input, arena);
  return sv_variables_within(&seen, &certain);
}

bool sv_substitution_is_join(const SvOp* op, const SvVariableList* outer, SvArena* arena) {
  bool           is_join = true;
  SvVariableList used    = {0};
  switch (op->kind) {
  case SV_OP_BGP:
  case SV_OP_VALUES:
  case SV_OP_SERVICE:
    return true;
  case SV_OP_PATH:
  case SV_OP_SLICE:
    used = sv_op_mentioned(op, arena);
    return !sv_variables_meet(&used, outer) || (op->kind == SV_OP_PATH && !ranges_over_nodes(op));
  case SV_OP_MINUS:
    used    = sv_op_mentioned(op->right, arena);
    is_join = !sv_variables_meet(&used, outer);
    break;
  case SV_OP_DISTINCT:
    used    = sv_op_possible(op, arena);
    is_join = binds_outer_first(op->input, &used, outer, arena);
    break;
  case SV_OP_LEFT_JOIN:
  case SV_OP_FILTER:
  case SV_OP_EXTEND:
  case SV_OP_GROUP:
    used    = own_variables(op, arena);
    is_join = binds_outer_first(op->input, &used, outer, arena);
    break;
  default:
    break;
  }
  for (size_t i = 0; is_join && i < op->branches.count; ++i) {
    is_join = sv_substitution_is_join(op->branches.items[i], outer, arena);
  }
  return is_join && (!op->input || sv_substitution_is_join(op->input, outer, arena)) &&
         (!op->right || sv_substitution_is_join(op->right, outer, arena));
}

typedef struct {
  const SvOp*            batch;
  const SvVariableList*  outer;
  const SvVariableTable* variables;
  SvArena*               arena;
  bool                   needs_single_row;
} Correlation;

static const SvOp* correlate(Correlation* self, const SvOp* op);

/// A right operand, to which the left one brings the batch if a join is all that it takes.
static const SvOp* correlate_right(Correlation* self, const SvOp* op) {
  return sv_substitution_is_join(op, self->outer, self->arena) ? op : correlate(self, op);
}

static const SvOp* correlate_path(Correlation* self, const SvOp* op) {
  SvArena*      arena        = self->arena;
  const bool    from_subject = sv_variables_has(self->outer, op->subject->variable);
  const SvExpr* start        = sv_term_expr(from_subject ? op->subject : op->object, arena);
  const SvTerm* end          = from_subject ? op->object : op->subject;
  const SvExpr* is_loop      = sv_call_with("SAMETERM", start, sv_term_expr(end, arena), arena);
  SvOpList      branches     = {0};
  SV_APPEND(arena, &branches, sv_join_op(self->batch, op, arena));
  SV_APPEND(arena, &branches,
            sv_variables_has(self->outer, end->variable)
                ? sv_filter_op(self->batch, is_loop, arena)
                : sv_extend_op(self->batch, end->variable, start, arena));
  return sv_op_new((SvOp){.kind = SV_OP_DISTINCT, .input = sv_union_op(branches, arena)}, arena);
}

/// Substituted variables are in the domain of neither side, so they do not make the sides overlap.
static const SvOp* correlate_minus(Correlation* self, const SvOp* op) {
  SvArena*             arena    = self->arena;
  const SvOp*          left     = correlate(self, op->input);
  const SvVariableList in_left  = sv_op_possible(op->input, arena);
  const SvVariableList in_right = sv_op_possible(op->right, arena);
  const SvVariableList inner    = sv_variables_difference(&in_right, self->outer, arena);
  if (!sv_variables_meet(&in_left, &inner)) {
    return left;
  }
  SvOp* minus  = sv_op_over(op, left, arena);
  minus->right = correlate(self, op->right);

  const SvVariableList sure_left  = sv_op_certain(op->input, arena);
  const SvVariableList sure_right = sv_op_certain(op->right, arena);
  const SvVariableList sure       = sv_variables_intersection(&sure_left, &sure_right, arena);
  if (!sv_variables_meet(&sure, &inner)) {
    self->needs_single_row = true;
    minus->right =
        sv_op_new((SvOp){.kind = SV_OP_PROJECT, .input = minus->right, .variables = inner}, arena);
  }
  return minus;
}

/// A BIND of an outer variable keeps the solutions in which it would not change it.
static const SvOp* correlate_rebinding(Correlation* self, const SvOp* op) {
  SvArena*      arena = self->arena;
  const SvExpr* outer = sv_term_expr(sv_variable_term(self->variables, op->variable, arena), arena);
  const SvExpr* value = sv_call_with("COALESCE", op->expr, outer, arena);
  return sv_filter_op(correlate(self, op->input), sv_call_with("SAMETERM", value, outer, arena),
                      arena);
}

static const SvOp* correlate(Correlation* self, const SvOp* op) {
  SvArena* arena = self->arena;
  if (sv_op_is_unit(op)) {
    return self->batch;
  }
  if (sv_substitution_is_join(op, self->outer, arena)) {
    return sv_join_op(self->batch, op, arena);
  }
  if (op->kind == SV_OP_PATH || op->kind == SV_OP_MINUS) {
    return op->kind == SV_OP_PATH ? correlate_path(self, op) : correlate_minus(self, op);
  }
  if (op->kind == SV_OP_EXTEND && sv_variables_has(self->outer, op->variable)) {
    return correlate_rebinding(self, op);
  }
  SvOp* copy     = sv_op_over(op, op->input ? correlate(self, op->input) : NULL, arena);
  copy->right    = op->right ? correlate_right(self, op->right) : NULL;
  copy->branches = (SvOpList){0};
  for (size_t i = 0; i < op->branches.count; ++i) {
    SV_APPEND(arena, &copy->branches, correlate(self, op->branches.items[i]));
  }
  if (op->kind == SV_OP_PROJECT || op->kind == SV_OP_GROUP) {
    copy->variables = sv_variables_union(&op->variables, self->outer, arena);
  }
  self->needs_single_row = self->needs_single_row || op->kind == SV_OP_SLICE;
  return copy;
}

const SvOp* sv_correlate(const SvOp* op, const SvOp* batch, const SvVariableTable* variables,
                         SvArena* arena) {
  if (!batch->variables.count) {
    return op;
  }
  Correlation self       = {batch, &batch->variables, variables, arena, false};
  const SvOp* correlated = correlate(&self, op);
  return self.needs_single_row && batch->row_count > 1 ? NULL : correlated;
}
