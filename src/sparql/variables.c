#include "sparql/variables.h"

#include "sparql/function.h"

/// The place of the first variable of `set` that is not below `variable`.
static size_t place_of(const SvVariableList* set, SvVariable variable) {
  size_t low  = 0;
  size_t high = set->count;
  while (low < high) {
    const size_t middle = low + (high - low) / 2;
    if (set->items[middle] < variable) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

bool sv_variables_has(const SvVariableList* set, SvVariable variable) {
  const size_t place = place_of(set, variable);
  return place < set->count && set->items[place] == variable;
}

static size_t count_shared(const SvVariableList* a, const SvVariableList* b) {
  size_t shared = 0;
  for (size_t i = 0; i < a->count; ++i) {
    shared += sv_variables_has(b, a->items[i]);
  }
  return shared;
}

bool sv_variables_within(const SvVariableList* part, const SvVariableList* whole) {
  return count_shared(part, whole) == part->count;
}

bool sv_variables_meet(const SvVariableList* a, const SvVariableList* b) {
  return count_shared(a, b) > 0;
}

void sv_variables_add(SvVariableList* set, SvVariable variable, SvArena* arena) {
  const size_t place = place_of(set, variable);
  if (place < set->count && set->items[place] == variable) {
    return;
  }
  SV_APPEND(arena, set, variable);
  memmove(set->items + place + 1, set->items + place, (set->count - 1 - place) * sizeof variable);
  set->items[place] = variable;
}

void sv_variables_add_all(SvVariableList* set, const SvVariableList* list, SvArena* arena) {
  for (size_t i = 0; i < list->count; ++i) {
    sv_variables_add(set, list->items[i], arena);
  }
}

SvVariableList sv_variables_union(const SvVariableList* a, const SvVariableList* b,
                                  SvArena* arena) {
  SvVariableList set = {0};
  sv_variables_add_all(&set, a, arena);
  sv_variables_add_all(&set, b, arena);
  return set;
}

/// The variables of `a` that are in `b`, or that are not.
static SvVariableList pick(const SvVariableList* a, const SvVariableList* b, bool in_b,
                           SvArena* arena) {
  SvVariableList set = {0};
  for (size_t i = 0; i < a->count; ++i) {
    if (sv_variables_has(b, a->items[i]) == in_b) {
      SV_APPEND(arena, &set, a->items[i]);
    }
  }
  return set;
}

SvVariableList sv_variables_intersection(const SvVariableList* a, const SvVariableList* b,
                                         SvArena* arena) {
  return pick(a, b, true, arena);
}

SvVariableList sv_variables_difference(const SvVariableList* a, const SvVariableList* b,
                                       SvArena* arena) {
  return pick(a, b, false, arena);
}

void sv_add_term_variables(SvVariableList* set, const SvTerm* term, SvArena* arena) {
  if (term && term->kind == SV_TERM_VARIABLE) {
    sv_variables_add(set, term->variable, arena);
  } else if (term && term->kind == SV_TERM_TRIPLE) {
    sv_add_triple_variables(set, &term->triple, arena);
  }
}

void sv_add_triple_variables(SvVariableList* set, const SvTriple* triple, SvArena* arena) {
  for (size_t i = 0; i < 3; ++i) {
    sv_add_term_variables(set, triple->terms[i], arena);
  }
}

/// Adds the variables that `op` itself binds, leaving out its operands.
static void add_own(SvVariableList* set, const SvOp* op, SvArena* arena) {
  for (size_t i = 0; i < op->triples.count; ++i) {
    sv_add_triple_variables(set, &op->triples.items[i], arena);
  }
  for (size_t i = 0; i < op->aggregates.count; ++i) {
    sv_variables_add(set, op->aggregates.items[i].result, arena);
  }
  sv_add_term_variables(set, op->subject, arena);
  sv_add_term_variables(set, op->object, arena);
  sv_add_term_variables(set, op->name, arena);
  sv_variables_add_all(set, &op->variables, arena);
  if (op->kind == SV_OP_EXTEND) {
    sv_variables_add(set, op->variable, arena);
  }
}

static void add_mentioned(SvVariableList* set, const SvOp* op, SvArena* arena) {
  for (; op; op = op->input) {
    add_own(set, op, arena);
    sv_add_expr_variables(set, op->expr, arena);
    for (size_t i = 0; i < op->aggregates.count; ++i) {
      sv_add_expr_variables(set, op->aggregates.items[i].argument, arena);
    }
    for (size_t i = 0; i < op->keys.count; ++i) {
      sv_add_expr_variables(set, op->keys.items[i].expr, arena);
    }
    for (size_t i = 0; i < op->branches.count; ++i) {
      add_mentioned(set, op->branches.items[i], arena);
    }
    add_mentioned(set, op->right, arena);
  }
}

void sv_add_expr_variables(SvVariableList* set, const SvExpr* expr, SvArena* arena) {
  if (!expr) {
    return;
  }
  sv_add_term_variables(set, expr->term, arena);
  add_mentioned(set, expr->pattern, arena);
  for (size_t i = 0; i < expr->args.count; ++i) {
    sv_add_expr_variables(set, expr->args.items[i], arena);
  }
}

SvVariableList sv_expr_variables(const SvExpr* expr, SvArena* arena) {
  SvVariableList set = {0};
  sv_add_expr_variables(&set, expr, arena);
  return set;
}

SvVariableList sv_op_mentioned(const SvOp* op, SvArena* arena) {
  SvVariableList set = {0};
  add_mentioned(&set, op, arena);
  return set;
}

static void add_possible(SvVariableList* set, const SvOp* op, SvArena* arena) {
  for (; op; op = op->input) {
    add_own(set, op, arena);
    if (op->kind == SV_OP_PROJECT || op->kind == SV_OP_GROUP) {
      return;
    }
    for (size_t i = 0; i < op->branches.count; ++i) {
      add_possible(set, op->branches.items[i], arena);
    }
    if (op->kind != SV_OP_MINUS) {
      add_possible(set, op->right, arena);
    }
  }
}

SvVariableList sv_op_possible(const SvOp* op, SvArena* arena) {
  SvVariableList set = {0};
  add_possible(&set, op, arena);
  return set;
}

static SvVariableList certain_in_values(const SvOp* op, SvArena* arena) {
  SvVariableList set   = {0};
  const size_t   width = op->variables.count;
  for (size_t column = 0; column < width; ++column) {
    size_t row = 0;
    while (row < op->row_count && op->cells[row * width + column]) {
      ++row;
    }
    if (row == op->row_count) {
      sv_variables_add(&set, op->variables.items[column], arena);
    }
  }
  return set;
}

static SvVariableList certain_in_union(const SvOp* op, SvArena* arena) {
  SvVariableList set = {0};
  for (size_t i = 0; i < op->branches.count && (i == 0 || set.count); ++i) {
    const SvVariableList branch = sv_op_certain(op->branches.items[i], arena);
    set                         = i ? sv_variables_intersection(&set, &branch, arena) : branch;
  }
  return set;
}

/// Of a PROJECT or a GROUP.
static SvVariableList certain_in_projection(const SvOp* op, SvArena* arena) {
  const SvVariableList below = sv_op_certain(op->input, arena);
  const SvVariableList kept  = pick(&op->variables, &below, true, arena);
  SvVariableList       set   = {0};
  sv_variables_add_all(&set, &kept, arena);
  for (size_t i = 0; i < op->aggregates.count; ++i) {
    if (op->aggregates.items[i].kind == SV_AGGREGATE_COUNT) {
      sv_variables_add(&set, op->aggregates.items[i].result, arena);
    }
  }
  return set;
}

/// Whether `expr` cannot be an error in a row that binds `bound`.
static bool has_value(const SvExpr* expr, const SvVariableList* bound) {
  if (expr->kind != SV_EXPR_TERM) {
    return expr->kind == SV_EXPR_EXISTS;
  }
  return expr->term->kind != SV_TERM_VARIABLE || sv_variables_has(bound, expr->term->variable);
}

SvVariableList sv_op_certain(const SvOp* op, SvArena* arena) {
  SvVariableList set = {0};
  switch (op->kind) {
  case SV_OP_VALUES:
    return certain_in_values(op, arena);
  case SV_OP_UNION:
    return certain_in_union(op, arena);
  case SV_OP_PROJECT:
  case SV_OP_GROUP:
    return certain_in_projection(op, arena);
  case SV_OP_SERVICE:
    return op->silent ? set : sv_op_certain(op->input, arena);
  default:
    break;
  }
  if (op->input) {
    set = sv_op_certain(op->input, arena);
  }
  if (op->kind == SV_OP_JOIN) {
    const SvVariableList right = sv_op_certain(op->right, arena);
    sv_variables_add_all(&set, &right, arena);
  } else if (op->kind != SV_OP_EXTEND || has_value(op->expr, &set)) {
    add_own(&set, op, arena);
  }
  return set;
}

void sv_add_conjuncts(SvExprList* conjuncts, const SvExpr* expr, SvArena* arena) {
  if (!expr) {
    return;
  }
  if (!sv_expr_calls(expr, "&&")) {
    SV_APPEND(arena, conjuncts, expr);
    return;
  }
  for (size_t i = 0; i < expr->args.count; ++i) {
    sv_add_conjuncts(conjuncts, expr->args.items[i], arena);
  }
}
