#include "cypher/translate.h"

#include "cypher/emit/expr/expression.h"
#include "cypher/guess.h"
#include "cypher/emit/nodes.h"
#include "cypher/emit/operators.h"
#include "cypher/emit/expr/weaker.h"
#include "sparql/variables.h"

/// The most rows that `op` can have.
static uint64_t most_rows(const SvOp* op) {
  switch (op->kind) {
  case SV_OP_SLICE:
    return op->limit;
  case SV_OP_GROUP:
    return op->variables.count ? UINT64_MAX : 1;
  case SV_OP_FILTER:
  case SV_OP_EXTEND:
  case SV_OP_ORDER:
  case SV_OP_PROJECT:
  case SV_OP_DISTINCT:
    return most_rows(op->input);
  default:
    return UINT64_MAX;
  }
}

static const SvCypher* column_value(SvEmitter* t, const SvShape* shape, size_t part) {
  const SvCypher* value = shape->parts[part];
  if (shape->kind == SV_SHAPE_NODE || (shape->kind == SV_SHAPE_TRIPLE && part != 1)) {
    return sv_node_reference(t, value);
  }
  const bool edge = part == 0 && (shape->kind == SV_SHAPE_EDGE || shape->kind == SV_SHAPE_SINGLETON);
  return edge ? SV_CYPHER(t->arena, "id(%0)", value) : value;
}

static void add_outputs(SvEmitter* t, SvTranslation* result, SvBlock* names, SvBound bound) {
  const bool nullable = bound.binding.optional || bound.binding.shapes.count > 1;
  for (size_t i = 0; i < bound.binding.shapes.count; ++i) {
    const SvShape* shape = &bound.binding.shapes.items[i];
    const bool     fixed = shape->constant && !nullable;
    SV_APPEND(
        t->arena, &result->outputs,
        (SvOutputShape){bound.variable, *shape, fixed ? SV_NOT_FOUND : t->select.columns.count});
    for (size_t k = 0; k < sv_part_count(shape->kind) && !fixed; ++k) {
      const SvCypher* name = sv_block_name(names, sv_variable_name(t, bound.variable));
      SV_APPEND(t->arena, &t->select.columns, (SvColumn){column_value(t, shape, k), name});
    }
  }
}

/// Filters by the hints that have exact Cypher or a weaker test, and returns those.
static SvExprList apply_hints(SvEmitter* t, SvBlock* block, SvExprList hints,
                              const SvScope* scope) {
  SvExprList applied = {0};
  for (size_t i = 0; i < hints.count && !block->empty; ++i) {
    SvEmitter trial = *t;
    SvBlock      probe = {.arena = t->arena, .parent = block};
    sv_apply_filter(&trial, &probe, hints.items[i], scope);
    if (!sv_declined(&trial)) {
      sv_apply_filter(t, block, hints.items[i], scope);
      SV_APPEND(t->arena, &applied, hints.items[i]);
      continue;
    }
    const SvCypher* weaker = sv_weaker_condition(t, hints.items[i], scope);
    if (weaker) {
      sv_block_filter(block, weaker);
      SV_APPEND(t->arena, &applied, hints.items[i]);
    }
  }
  return block->empty ? hints : applied;
}

/// Translates the offer with `hints`. Leaves in `hints` those that were applied, and in `start` the
/// keys that turned out to be uncached.
static SvTranslation translate_with(SvEmitter* start, const SvOffer* offer, SvExprList* hints) {
  SvEmitter  t       = *start;
  SvArena*      arena   = t.arena;
  SvTranslation result  = {0};
  SvBlock       block   = {.arena = arena};
  SvBlock       names   = {.arena = arena};
  SvContext     context = {
          .needed = offer->needed, .only_output = offer->needed, .as_set = offer->as_set};
  for (size_t i = 0; i < hints->count; ++i) {
    context = sv_context_filtered(context, hints->items[i], arena);
  }
  const SvScope scope = sv_emit_op(&t, &block, offer->op, context);
  if (!sv_declined(&t)) {
    *hints = apply_hints(&t, &block, *hints, &scope);
  }
  t.select.most_rows = most_rows(offer->op);
  if (offer->as_set && !offer->needed.count && t.select.most_rows > 1) {
    sv_block_add(&block, sv_cypher_word(arena, "WITH * LIMIT 1"));
    t.select.most_rows = 1;
  }
  for (size_t i = 0; i < scope.count; ++i) {
    if (sv_variables_has(&offer->needed, scope.items[i].variable)) {
      add_outputs(&t, &result, &names, scope.items[i]);
    }
  }
  t.select.clauses  = sv_block_finish(&block);
  t.select.check    = sv_check_of_guesses(&t);
  t.remarks.checked = t.absent_types;
  t.select.guarded  = t.guards > 0;
  sv_within_size(&t, sv_cypher_braces(arena, t.select.clauses));
  if (!block.visible.count && !block.empty) {
    sv_decline(&t, "it does not read the graph");
  }
  start->uncached = t.uncached;
  result.reason   = t.reason;
  result.empty    = block.empty;
  result.guessed  = t.guessed;
  result.select   = t.select;
  result.remarks  = t.remarks;
  return result;
}

SvTranslation sv_translate(const SvConfig* config, const SvModel* model, const SvOffer* offer,
                           SvGuessing may_guess) {
  SvEmitter t = {config, model, offer->variables, .arena = offer->arena, .may_guess = may_guess};
  const SvVariableList certain = sv_op_certain(offer->op, t.arena);
  SvExprList           hints   = {0};
  for (size_t i = 0; i < offer->hints.count; ++i) {
    const SvVariableList read = sv_expr_variables(offer->hints.items[i], t.arena);
    if (read.count && sv_variables_within(&read, &certain)) {
      SV_APPEND(t.arena, &hints, offer->hints.items[i]);
    }
  }
  // A hint that is of no use would only keep the values that it reads from being sent whole.
  const size_t        offered = hints.count;
  const SvTranslation first   = translate_with(&t, offer, &hints);
  if (first.empty && first.guessed) { // No statement would check the guess
    return sv_translate(config, model, offer, first.guessed - 1);
  }
  return hints.count == offered && !t.uncached.count ? first : translate_with(&t, offer, &hints);
}
