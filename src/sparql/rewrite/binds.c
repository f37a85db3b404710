// Moves a BIND that only the result reads above the LIMIT. It then runs for fewer rows, and a
// source that lacks its functions can still do the sort and the LIMIT.
#include "sparql/rewrite/rewrite.h"

#include "sparql/tree.h"
#include "sparql/variables.h"

/// Whether no later BIND can give a value to a variable that `bind` reads.
static bool reads_only_input(const SvOp* bind, SvArena* arena) {
  const SvVariableList read     = sv_expr_variables(bind->expr, arena);
  const SvVariableList possible = sv_op_possible(bind->input, arena);
  return sv_variables_within(&read, &possible);
}

/// `op` without the BINDs that nothing in it or in `read` depends on. They are added to `late`, the
/// last one first.
static const SvOp* take_binds(const SvOp* op, SvVariableList* read, SvOpList* late,
                              SvArena* arena) {
  if (op->kind != SV_OP_EXTEND && op->kind != SV_OP_FILTER && op->kind != SV_OP_ORDER) {
    return op;
  }
  // An EXISTS stays, since the source can answer it with the rest.
  if (op->kind == SV_OP_EXTEND && !sv_variables_has(read, op->variable) &&
      !sv_expr_has_exists(op->expr) && op->expr->kind == SV_EXPR_CALL &&
      sv_expr_is_repeatable(op->expr) && reads_only_input(op, arena)) {
    SV_APPEND(arena, late, op);
    return take_binds(op->input, read, late, arena);
  }
  sv_add_expr_variables(read, op->expr, arena);
  for (size_t i = 0; i < op->keys.count; ++i) {
    sv_add_expr_variables(read, op->keys.items[i].expr, arena);
  }
  return sv_op_over(op, take_binds(op->input, read, late, arena), arena);
}

static const SvOp* delay(SvMapper* mapper, const SvOp* original) {
  SvArena*    arena = mapper->arena;
  const SvOp* slice = sv_op_map(mapper, original);
  if (slice->kind != SV_OP_SLICE || slice->input->kind != SV_OP_PROJECT) {
    return slice;
  }
  SvVariableList read = {0};
  SvOpList       late = {0};
  const SvOp* op = sv_op_over(slice, take_binds(slice->input->input, &read, &late, arena), arena);
  for (size_t i = late.count; i-- > 0;) {
    op = sv_op_over(late.items[i], op, arena);
  }
  return late.count ? sv_op_over(slice->input, op, arena) : slice;
}

const SvOp* sv_delay_binds(const SvRewriting* rewriting, const SvOp* root) {
  return delay(&(SvMapper){delay, NULL, rewriting->arena}, root);
}
