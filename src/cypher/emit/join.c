// Joins, and the operators that test their right side against each row of their left.
#include "cypher/emit/expr/expression.h"
#include "cypher/emit/operators.h"
#include "cypher/emit/terms.h"
#include "cypher/plan/atoms.h"
#include "cypher/emit/union.h"
#include "sparql/variables.h"
#include "util/table.h"

typedef struct {
  SvOpList          operands;
  SvRestrictionList values;
  SvTripleList      triples; ///< Of all the operands that are basic graph patterns
} Join;

static bool same_item(const void* a, const void* b) {
  return sv_term_equals(a, b);
}

/// Whether `op` is a VALUES that gives one variable a set of terms.
static bool is_term_set(const SvOp* op) {
  SvTable seen = {0};
  bool    set  = op->kind == SV_OP_VALUES && op->variables.count == 1;
  for (size_t i = 0; set && i < op->row_count; ++i) {
    const SvTerm*  term = op->cells[i];
    const uint64_t hash = sv_term_hash(term);
    set                 = term && !sv_table_find(&seen, hash, same_item, term);
    if (set) {
      sv_table_add(&seen, hash, (void*)term);
    }
  }
  sv_table_free(&seen);
  return set;
}

/// `{ BIND(constant AS ?v) }` as a VALUES, if one of `triples` has `?v`; else NULL.
static const SvOp* bind_as_values(const SvOp* op, SvTripleList triples, SvArena* arena) {
  SvVariableList matched = {0};
  if (op->kind != SV_OP_EXTEND || !sv_op_is_unit(op->input) || !sv_constant_of(op->expr)) {
    return NULL;
  }
  for (size_t i = 0; i < triples.count; ++i) {
    sv_add_triple_variables(&matched, &triples.items[i], arena);
  }
  return sv_variables_has(&matched, op->variable)
             ? sv_values_op(sv_op_possible(op, arena), sv_only_term(op->expr->term, arena), arena)
             : NULL;
}

static void flatten(Join* join, const SvOp* op, SvArena* arena) {
  if (op->kind == SV_OP_JOIN) {
    flatten(join, op->input, arena);
    flatten(join, op->right, arena);
  } else if (is_term_set(op)) {
    const SvTermList terms = {(const SvTerm**)op->cells, op->row_count, op->row_count};
    SV_APPEND(arena, &join->values, (SvRestriction){NULL, op, op->variables.items[0], terms});
  } else if (op->kind == SV_OP_BGP) {
    for (size_t i = 0; i < op->triples.count; ++i) {
      SV_APPEND(arena, &join->triples, op->triples.items[i]);
    }
  } else {
    SV_APPEND(arena, &join->operands, op);
  }
}

static Join join_of(const SvOp* op, SvArena* arena) {
  Join join = {0};
  flatten(&join, op, arena);
  const SvOpList operands = join.operands;
  join.operands           = (SvOpList){0};
  for (size_t i = 0; i < operands.count; ++i) {
    const SvOp* values = operands.count <= SV_MOST_PATTERNS
                             ? bind_as_values(operands.items[i], join.triples, arena)
                             : NULL;
    flatten(&join, values ? values : operands.items[i], arena);
  }
  return join;
}

/// Whether `op` looks at all its rows at once, and so has to come first.
static bool stands_alone(const SvOp* op) {
  const bool whole =
      op->kind == SV_OP_GROUP || op->kind == SV_OP_SLICE || op->kind == SV_OP_DISTINCT;
  return whole || (op->kind != SV_OP_JOIN && op->input && stands_alone(op->input));
}

static bool is_given(const SvTerm* term, const SvContext* context, const SvScope* bound) {
  return !sv_is_variable(term) || sv_values_for(context, term) ||
         sv_scope_find(bound, term->variable);
}

/// Whether some pattern of `op` has a given subject, or an object that is given and is no label.
static bool has_start(const SvEmitter* t, const SvOp* op, const SvContext* context,
                      const SvScope* bound) {
  bool start = op->kind == SV_OP_PATH &&
               (is_given(op->subject, context, bound) || is_given(op->object, context, bound));
  for (size_t i = 0; i < op->triples.count; ++i) {
    const SvTriple* triple = &op->triples.items[i];
    start |=
        (triple->subject->kind != SV_TERM_TRIPLE && is_given(triple->subject, context, bound)) ||
        (is_given(triple->object, context, bound) &&
         !sv_term_equals(triple->predicate, t->config->label_predicate));
  }
  for (size_t i = 0; i < op->branches.count; ++i) {
    start |= has_start(t, op->branches.items[i], context, bound);
  }
  return start || (op->input && has_start(t, op->input, context, bound));
}

static bool meets(SvEmitter* t, const SvOp* op, const SvScope* bound) {
  const SvVariableList certain = sv_op_certain(op, t->arena);
  for (size_t i = 0; i < certain.count; ++i) {
    if (sv_scope_find(bound, certain.items[i])) {
      return true;
    }
  }
  return false;
}

/// Removes and returns the best operand to go on with.
static const SvOp* take_next(SvEmitter* t, SvOpList* operands, const SvContext* context,
                             const SvScope* bound) {
  size_t best       = 0;
  int    best_score = -1;
  for (size_t i = 0; i < operands->count; ++i) {
    const SvOp* op = operands->items[i];
    const int   score =
        16 * stands_alone(op) + 8 * meets(t, op, bound) + 4 * has_start(t, op, context, bound) +
        2 * (op->kind == SV_OP_LEFT_JOIN || op->kind == SV_OP_EXTEND) + (op->kind != SV_OP_PATH);
    best       = score > best_score ? i : best;
    best_score = score > best_score ? score : best_score;
  }
  const SvOp* next = operands->items[best];
  memmove(&operands->items[best], &operands->items[best + 1],
          (--operands->count - best) * sizeof(*operands->items));
  return next;
}

/// Makes an operand of each group of `triples` that variables connect, since a path or a subquery
/// may be what connects the groups.
static void add_patterns(Join* join, SvArena* arena) {
  bool* taken = SV_NEW_ARRAY(arena, bool, join->triples.count);
  for (size_t first = 0; first < join->triples.count; ++first) {
    SvOp*          group = SV_NEW(arena, SvOp);
    SvVariableList reach = {0};
    for (size_t i = first; i < join->triples.count; ++i) {
      SvVariableList own = {0};
      sv_add_triple_variables(&own, &join->triples.items[i], arena);
      if (!taken[i] && (i == first || sv_variables_meet(&own, &reach))) {
        taken[i] = true;
        reach    = sv_variables_union(&reach, &own, arena);
        SV_APPEND(arena, &group->triples, join->triples.items[i]);
        i = first; // Earlier patterns may be connected now
      }
    }
    if (group->triples.count) {
      SV_APPEND(arena, &join->operands, group);
    }
  }
}

static void apply_values(SvEmitter* t, SvBlock* block, const SvRestriction* values,
                         const SvScope* scope) {
  const SvBinding* binding = sv_scope_find(scope, values->variable);
  if (block->empty) {
    return;
  }
  if (!binding || sv_may_be_unbound(binding)) {
    const SvText name = sv_variable_name(t, values->variable);
    sv_decline(t, "no pattern beside the VALUES always binds ?%.*s", SV_TEXT_ARGS(name));
  } else if (!sv_block_is_settled(block, values->values)) {
    sv_block_filter(block, sv_values_test(t, values, binding));
  }
}

SvScope sv_emit_join(SvEmitter* t, SvBlock* block, const SvOp* op, SvContext context) {
  SvArena* arena = t->arena;
  Join     join  = join_of(op, arena);
  SvScope  scope = {0};
  if (join.triples.count + join.operands.count > SV_MOST_PATTERNS) {
    sv_decline(t, "it has more than %d patterns", SV_MOST_PATTERNS);
    return scope;
  }
  add_patterns(&join, arena);
  for (size_t i = 0; i < join.values.count; ++i) {
    context = sv_context_reading(context, &join.values.items[i].values->variables, arena);
    context = sv_context_restricted(context, join.values.items[i], arena);
  }
  while (join.operands.count && !sv_declined(t) && !block->empty) {
    const SvScope bound = sv_scope_merge(&scope, context.outer, arena);
    const SvOp*   next  = take_next(t, &join.operands, &context, &bound);
    SvContext     own   = context;
    for (size_t i = 0; i < join.operands.count; ++i) {
      const SvVariableList read = sv_op_possible(join.operands.items[i], arena);
      own                       = sv_context_reading(own, &read, arena);
    }
    own.outer           = &bound;
    const SvScope found = sv_emit_op(t, block, next, own);
    scope               = sv_scope_merge(&scope, &found, arena);
  }
  for (size_t i = 0; i < join.values.count; ++i) {
    apply_values(t, block, &join.values.items[i], &scope);
  }
  return scope;
}

const SvCypher* sv_exists(SvEmitter* t, const SvBlock* block, const SvOp* pattern,
                          SvContext context) {
  SvBlock* inner = sv_block_nested(block);
  context.as_set = true;
  sv_emit_op(t, inner, pattern, context);
  if (inner->empty) {
    return sv_cypher_false;
  }
  if (!inner->clauses.count) {
    const SvCypher* all = sv_cypher_all(t->arena, inner->conditions);
    return all == sv_cypher_true ? all : SV_CYPHER(t->arena, "coalesce(%0, false)", all);
  }
  sv_block_add(inner, sv_cypher_word(t->arena, "RETURN true"));
  return SV_CYPHER(t->arena, "EXISTS %0", sv_cypher_braces(t->arena, inner->clauses));
}

/// Translates the left side of `op`, whose right side reads `read`.
static SvScope translate_left(SvEmitter* t, SvBlock* block, const SvOp* op, SvContext context,
                              const SvVariableList* read) {
  return sv_emit_op(t, block, op->input, sv_context_reading(context, read, t->arena));
}

SvScope sv_emit_minus(SvEmitter* t, SvBlock* block, const SvOp* op, SvContext context) {
  SvArena*             arena   = t->arena;
  const SvVariableList left    = sv_op_possible(op->input, arena);
  const SvVariableList right   = sv_op_possible(op->right, arena);
  const SvVariableList certain = sv_op_certain(op->right, arena);
  const SvVariableList shared  = sv_variables_intersection(&left, &right, arena);
  const SvScope        scope   = translate_left(t, block, op, context, &shared);
  SvScope              partner = {0};
  if (context.ambient || !sv_variables_within(&shared, &certain)) {
    sv_decline(t, "which variables the sides of MINUS share depends on the row");
  }
  for (size_t i = 0; i < shared.count; ++i) {
    const SvBinding* binding = sv_scope_find(&scope, shared.items[i]);
    if (binding) {
      sv_scope_set(&partner, shared.items[i], *binding, arena);
    }
  }
  if (partner.count && !block->empty) {
    const SvCypher* found = sv_exists(t, block, op->right, (SvContext){.outer = &partner});
    sv_block_filter(block, sv_cypher_not(arena, found));
  }
  return scope;
}

/// Translates the right side of an OPTIONAL, with its filter, into a block of its own.
static SvBranch translate_optional(SvEmitter* t, const SvBlock* block, const SvOp* op,
                                   SvContext context) {
  SvBranch right = {.block = sv_block_nested(block)};
  right.scope =
      sv_emit_op(t, right.block, op->right, sv_context_filtered(context, op->expr, t->arena));
  const SvScope both = sv_scope_merge(context.outer, &right.scope, t->arena);
  const SvScope seen = sv_scope_merge(&both, context.ambient, t->arena);
  sv_apply_filter(t, right.block, op->expr, &seen);
  return right;
}

/// The new bindings of an optional part that is only a condition, and so needs no subquery.
static SvScope inline_optional(SvEmitter* t, SvBlock* block, const SvBranch* right,
                               const SvScope* left) {
  const SvCypher* holds = sv_cypher_all(t->arena, right->block->conditions);
  SvScope         scope = {0};
  for (size_t i = 0; i < right->scope.count; ++i) {
    const SvBound* bound = &right->scope.items[i];
    if (!sv_scope_find(left, bound->variable)) {
      SvBinding binding = sv_binding_choice(t, &holds, &bound->binding, 1);
      binding.optional  = true;
      for (size_t k = 0; k < binding.shapes.count; ++k) {
        SvShape* shape = &binding.shapes.items[k];
        shape->spread  = shape->spread ? SV_SPREAD_OPTIONAL : SV_SPREAD_NONE;
      }
      sv_scope_set(&scope, bound->variable, sv_store(t, block, (SvBound){bound->variable, binding}),
                   t->arena);
    }
  }
  return scope;
}

SvScope sv_emit_left_join(SvEmitter* t, SvBlock* block, const SvOp* op, SvContext context) {
  SvArena*             arena = t->arena;
  const SvVariableList added = sv_op_possible(op->right, arena);
  SvVariableList       read  = sv_variables_union(&added, &(SvVariableList){0}, arena);
  sv_add_expr_variables(&read, op->expr, arena);
  const SvScope left = translate_left(t, block, op, context, &read);
  for (size_t i = 0; i < added.count; ++i) {
    const SvBinding* own = sv_scope_find(&left, added.items[i]);
    if (own ? sv_may_be_unbound(own) : sv_scope_find(context.outer, added.items[i]) != NULL) {
      const SvText name = sv_variable_name(t, added.items[i]);
      sv_decline(t, "it joins on ?%.*s, which may be unbound", SV_TEXT_ARGS(name));
    }
  }
  if (sv_declined(t) || block->empty) {
    return left;
  }
  SvContext inner = {.outer   = &left,
                     .ambient = context.ambient,
                     .needed  = context.needed,
                     .keys    = context.keys,
                     .as_set  = context.as_set};
  // One property of a known node can go to the client whole. Inside a subquery, an empty list would
  // count as a match.
  const bool one_pattern =
      op->right->kind == SV_OP_BGP && op->right->triples.count == 1 && !op->expr;
  inner.only_output = one_pattern ? context.only_output : (SvVariableList){0};
  SvBranch right    = translate_optional(t, block, op, inner);
  if (right.block->clauses.count && inner.only_output.count) {
    inner.only_output = (SvVariableList){0};
    right             = translate_optional(t, block, op, inner);
  }
  if (right.block->empty) {
    return left;
  }
  const SvScope found = right.block->clauses.count
                            ? sv_unite(t, block, &right, 1, inner, SV_UNITE_OPTIONAL)
                            : inline_optional(t, block, &right, &left);
  return sv_scope_merge(&left, &found, arena);
}
