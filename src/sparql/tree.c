#include "sparql/tree.h"

#include "sparql/function.h"

const SvTerm* sv_variable_term(const SvVariableTable* table, SvVariable variable, SvArena* arena) {
  const SvText name = table->items[variable].name;
  return sv_term_new(arena, (SvTerm){.kind = SV_TERM_VARIABLE, .variable = variable, .text = name});
}

const SvTerm* sv_variable_new(SvVariableTable* table, const char* name, SvArena* arena) {
  SV_APPEND(arena, table, (SvVariableInfo){.name = sv_text(name), .hidden = true});
  return sv_variable_term(table, (SvVariable)(table->count - 1), arena);
}

static const SvExpr* new_expr(SvExpr expr, SvArena* arena) {
  SvExpr* placed = SV_NEW(arena, SvExpr);
  *placed        = expr;
  return placed;
}

const SvExpr* sv_term_expr(const SvTerm* term, SvArena* arena) {
  return new_expr((SvExpr){.kind = SV_EXPR_TERM, .term = term}, arena);
}

const SvExpr* sv_call_expr(const char* name, SvExprList args, SvArena* arena) {
  const SvExpr call = {.kind = SV_EXPR_CALL, .function = sv_function_named(name), .args = args};
  return new_expr(call, arena);
}

const SvExpr* sv_call_with(const char* name, const SvExpr* first, const SvExpr* second,
                           SvArena* arena) {
  SvExprList args = {0};
  SV_APPEND(arena, &args, first);
  if (second) {
    SV_APPEND(arena, &args, second);
  }
  return sv_call_expr(name, args, arena);
}

const SvTerm* sv_number_term(size_t number, SvArena* arena) {
  return sv_term_new(arena, sv_literal(sv_arena_format(arena, "%zu", number), SV_XSD_INTEGER));
}

const SvExpr* sv_value_if_numbered(const SvTerm* value, const SvTerm* column, size_t number,
                                   const SvTerm* otherwise, SvArena* arena) {
  const SvExpr* wanted = sv_term_expr(sv_number_term(number, arena), arena);
  SvExprList    args   = {0};
  SV_APPEND(arena, &args, sv_call_with("SAMETERM", sv_term_expr(column, arena), wanted, arena));
  SV_APPEND(arena, &args, sv_term_expr(value, arena));
  SV_APPEND(arena, &args, sv_term_expr(otherwise, arena));
  return sv_call_expr("IF", args, arena);
}

const SvExpr* sv_conjunction(SvExprList conjuncts, SvArena* arena) {
  if (conjuncts.count < 2) {
    return conjuncts.count ? conjuncts.items[0] : NULL;
  }
  return sv_call_expr("&&", conjuncts, arena);
}

SvOp* sv_op_new(SvOp op, SvArena* arena) {
  SvOp* placed = sv_arena_take(arena, sizeof(SvOp));
  *placed      = op;
  return placed;
}

SvOp* sv_op_over(const SvOp* op, const SvOp* input, SvArena* arena) {
  SvOp* copy  = sv_op_new(*op, arena);
  copy->input = input;
  return copy;
}

const SvOp* sv_pattern_op(const SvTerm* s, const SvTerm* p, const SvTerm* o, SvArena* arena) {
  SvOp* bgp = sv_op_new((SvOp){.kind = SV_OP_BGP}, arena);
  SV_APPEND(arena, &bgp->triples, (SvTriple){.terms = {s, p, o}});
  return bgp;
}

SvOp* sv_values_op(SvVariableList variables, SvTermList cells, SvArena* arena) {
  const SvOp values = {.kind      = SV_OP_VALUES,
                       .variables = variables,
                       .cells     = cells.items,
                       .row_count = variables.count ? cells.count / variables.count : 0};
  return sv_op_new(values, arena);
}

const SvOp* sv_join_op(const SvOp* left, const SvOp* right, SvArena* arena) {
  return sv_op_new((SvOp){.kind = SV_OP_JOIN, .input = left, .right = right}, arena);
}

const SvOp* sv_extend_op(const SvOp* input, SvVariable variable, const SvExpr* expr,
                         SvArena* arena) {
  const SvOp extend = {.kind = SV_OP_EXTEND, .input = input, .variable = variable, .expr = expr};
  return sv_op_new(extend, arena);
}

const SvOp* sv_filter_op(const SvOp* input, const SvExpr* expr, SvArena* arena) {
  const SvOp filter = {.kind = SV_OP_FILTER, .input = input, .expr = expr};
  return expr ? sv_op_new(filter, arena) : input;
}

const SvOp* sv_union_op(SvOpList branches, SvArena* arena) {
  const SvOp all = {.kind = SV_OP_UNION, .branches = branches};
  return branches.count == 1 ? branches.items[0] : sv_op_new(all, arena);
}

static bool search_expr(const SvExpr* expr, const SvSearch* search);

bool sv_op_search(const SvOp* op, const SvSearch* search) {
  bool found = false;
  for (; op && !found; op = op->kind == SV_OP_SERVICE ? NULL : op->input) {
    found = (search->op && search->op(op, search->context)) || search_expr(op->expr, search) ||
            sv_op_search(op->right, search);
    for (size_t i = 0; i < op->branches.count && !found; ++i) {
      found = sv_op_search(op->branches.items[i], search);
    }
    for (size_t i = 0; i < op->aggregates.count && !found; ++i) {
      found = search_expr(op->aggregates.items[i].argument, search);
    }
    for (size_t i = 0; i < op->keys.count && !found; ++i) {
      found = search_expr(op->keys.items[i].expr, search);
    }
  }
  return found;
}

static bool search_expr(const SvExpr* expr, const SvSearch* search) {
  if (!expr) {
    return false;
  }
  bool found =
      (search->expr && search->expr(expr, search->context)) || sv_op_search(expr->pattern, search);
  for (size_t i = 0; i < expr->args.count && !found; ++i) {
    found = search_expr(expr->args.items[i], search);
  }
  return found;
}

static bool is_exists(const SvExpr* expr, void* context) {
  (void)context;
  return expr->kind == SV_EXPR_EXISTS;
}

static bool is_nondeterministic(const SvExpr* expr, void* context) {
  (void)context;
  return expr->function && expr->function->nondeterministic;
}

bool sv_expr_has_exists(const SvExpr* expr) {
  return search_expr(expr, &(SvSearch){.expr = is_exists});
}

bool sv_expr_is_repeatable(const SvExpr* expr) {
  return !search_expr(expr, &(SvSearch){.expr = is_nondeterministic});
}

bool sv_op_is_repeatable(const SvOp* op) {
  return !sv_op_search(op, &(SvSearch){.expr = is_nondeterministic});
}

static const SvOp* mapped_op(SvMapper* mapper, const SvOp* op) {
  return op && mapper->op ? mapper->op(mapper, op) : op;
}

static const SvExpr* mapped_expr(SvMapper* mapper, const SvExpr* expr) {
  if (!expr) {
    return NULL;
  }
  return mapper->expr ? mapper->expr(mapper, expr) : sv_expr_map(mapper, expr);
}

SvOp* sv_op_map(SvMapper* mapper, const SvOp* op) {
  SvOp* copy = sv_op_new(*op, mapper->arena);
  if (op->kind == SV_OP_SERVICE) {
    return copy;
  }
  copy->input = mapped_op(mapper, op->input);
  copy->right = mapped_op(mapper, op->right);
  copy->expr  = mapped_expr(mapper, op->expr);

  copy->branches = (SvOpList){0};
  for (size_t i = 0; i < op->branches.count; ++i) {
    SV_APPEND(mapper->arena, &copy->branches, mapped_op(mapper, op->branches.items[i]));
  }
  memset(&copy->aggregates, 0, sizeof copy->aggregates);
  for (size_t i = 0; i < op->aggregates.count; ++i) {
    SvAggregate aggregate = op->aggregates.items[i];
    aggregate.argument    = mapped_expr(mapper, aggregate.argument);
    SV_APPEND(mapper->arena, &copy->aggregates, aggregate);
  }
  memset(&copy->keys, 0, sizeof copy->keys);
  for (size_t i = 0; i < op->keys.count; ++i) {
    SvOrderKey key = op->keys.items[i];
    key.expr       = mapped_expr(mapper, key.expr);
    SV_APPEND(mapper->arena, &copy->keys, key);
  }
  return copy;
}

const SvExpr* sv_expr_map(SvMapper* mapper, const SvExpr* expr) {
  if (expr->kind == SV_EXPR_TERM) {
    return expr;
  }
  SvExpr copy  = *expr;
  copy.pattern = mapped_op(mapper, expr->pattern);
  copy.args    = (SvExprList){0};
  for (size_t i = 0; i < expr->args.count; ++i) {
    SV_APPEND(mapper->arena, &copy.args, mapped_expr(mapper, expr->args.items[i]));
  }
  return new_expr(copy, mapper->arena);
}
