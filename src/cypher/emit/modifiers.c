// ORDER BY, DISTINCT, OFFSET and LIMIT.
#include "cypher/emit/expr/compare.h"
#include "cypher/emit/nodes.h"
#include "cypher/emit/operators.h"
#include "cypher/emit/terms.h"
#include "cypher/emit/values.h"
#include "sparql/variables.h"

static const SvCypher* shape_order(SvEmitter* e, const SvShape* shape) {
  const SvNodeMapping* nodes = &e->config->nodes;
  if (shape->kind == SV_SHAPE_VALUE) {
    return sv_value_order(e, shape);
  }
  if (shape->kind == SV_SHAPE_AVERAGE) {
    return sv_average_order(e, shape);
  }
  if (shape->kind == SV_SHAPE_EDGE || (shape->kind == SV_SHAPE_NODE && !nodes->keyed.count)) {
    return SV_CYPHER(e->arena, "toString(id(%0))", shape->parts[0]);
  }
  const SvCypher* order = shape->kind == SV_SHAPE_NODE ? sv_node_order(e, sv_node_of(shape)) : NULL;
  return order
             ? order
             : sv_decline(e, "Cypher cannot order these IRIs, since it cannot percent-encode them");
}

static void add_keys(SvSite site, SvCypherList* keys, const SvOrderKey* key) {
  SvEmitter*      e       = site.e;
  const SvBinding binding = sv_expression(site, key->expr);
  SvCypherList    own     = {0};
  if (binding.shapes.count > 1) {
    sv_decline(e, "it orders terms of several kinds");
  }
  if (binding.shapes.count == 1) {
    if (binding.optional) { // SPARQL puts unbound first, and Cypher null last
      SV_APPEND(e->arena, &own, sv_is_bound(e, &binding));
    }
    if (!binding.shapes.items[0].constant) {
      SV_APPEND(e->arena, &own, shape_order(e, &binding.shapes.items[0]));
    }
  }
  for (size_t i = 0; i < own.count; ++i) {
    SV_APPEND(e->arena, keys,
              key->descending ? SV_CYPHER(e->arena, "%0 DESC", own.items[i]) : own.items[i]);
  }
}

static void write_order(SvEmitter* e, SvBlock* block, const SvOp* op, const SvScope* scope) {
  SvCypherList keys = {0};
  for (size_t i = 0; i < op->keys.count; ++i) {
    add_keys((SvSite){e, .scope = scope}, &keys, &op->keys.items[i]);
  }
  if (keys.count && block->visible.count) {
    sv_block_add(
        block, SV_CYPHER(e->arena, "WITH * ORDER BY %0", sv_cypher_join(e->arena, ",\n  ", keys)));
    block->sorted = true;
    sv_note_held(e, block);
  }
}

static SvVariableList key_variables(const SvOp* order, SvArena* arena) {
  SvVariableList read = {0};
  for (size_t i = 0; i < order->keys.count; ++i) {
    sv_add_expr_variables(&read, order->keys.items[i].expr, arena);
  }
  return read;
}

SvScope sv_emit_order(SvEmitter* e, SvBlock* block, const SvPlan* plan, SvContext context) {
  const SvOp* op      = plan->op;
  context.compared    = key_variables(op, e->arena);
  context.leader      = context.only_top && op->keys.count ? op->keys.items[0].expr->term : NULL;
  context.has_ties    = op->keys.count > 1;
  context.read_all    = true;
  const SvScope scope = sv_emit(e, block, plan->inputs.items[0],
                                sv_context_reading(context, &context.compared, e->arena));
  write_order(e, block, op, &scope);
  for (size_t i = 0; i < scope.count; ++i) { // A later sort may have other keys
    for (size_t k = 0; k < scope.items[i].binding.shapes.count; ++k) {
      scope.items[i].binding.shapes.items[k].sorted = false;
    }
  }
  return scope;
}

SvScope sv_emit_distinct(SvEmitter* e, SvBlock* block, const SvPlan* plan, SvContext context) {
  SvArena*      arena = e->arena;
  const SvPlan* input = plan->inputs.items[0];
  if (context.as_set && (sv_block_has_rows(block) || block->conditions.count)) {
    return sv_emit(e, block, input, context);
  }
  SvContext inner = sv_context_by_keys(e, plan, &plan->possible, &context);
  inner.needed    = plan->possible;
  inner.as_set    = true;
  inner.keys      = inner.needed.count == 1 ? inner.needed : inner.keys;

  // Cypher's DISTINCT need not keep an order, so the rows are sorted after it.
  const SvPlan* order = input->kind == SV_PLAN_PROJECT ? input->inputs.items[0] : input;
  order               = order->kind == SV_PLAN_ORDER ? order : NULL;
  inner.compared      = order ? key_variables(order->op, arena) : context.compared;
  if (order && !sv_variables_within(&inner.compared, &inner.needed)) {
    sv_decline(e, "DISTINCT follows an order by something that is not selected");
  }
  const SvScope all        = sv_emit(e, block, order ? order->inputs.items[0] : input, inner);
  SvProjection  projection = {0};
  const SvScope scope      = sv_project_keys(e, block, &projection, &all, &inner.needed);
  sv_block_with(block, &projection, true);
  sv_note_held(e, block);
  if (order) {
    write_order(e, block, order->op, &scope);
  }
  return scope;
}

SvScope sv_emit_slice(SvEmitter* e, SvBlock* block, const SvPlan* plan, SvContext context) {
  SvArena*    arena = e->arena;
  const SvOp* op    = plan->op;
  if (sv_block_has_rows(block) || (context.outer && context.outer->count)) {
    sv_decline(e, "Neo4j would run a subquery again for each row");
  }
  if (op->offset > INT32_MAX || (op->limit > INT32_MAX && op->limit != SV_NO_LIMIT)) {
    sv_decline(e, "the slice is past what Neo4j can count");
  }
  const SvContext inner = {.needed = context.needed,
                           .only_top =
                               op->limit <= SV_COLLECTED_ROWS && op->offset <= SV_COLLECTED_ROWS};
  const SvScope   scope = sv_emit(e, block, plan->inputs.items[0], inner);
  SvCypherList    words = {0};
  if (!block->sorted || block->conditions.count) {
    SV_APPEND(arena, &words, sv_cypher_word(arena, "WITH *"));
  }
  if (op->offset) {
    SV_APPEND(arena, &words, SV_CYPHER(arena, "SKIP %0", sv_cypher_count(arena, op->offset)));
  }
  if (op->limit != SV_NO_LIMIT) {
    SV_APPEND(arena, &words, SV_CYPHER(arena, "LIMIT %0", sv_cypher_count(arena, op->limit)));
  }
  sv_block_add(block, sv_cypher_join(arena, " ", words));
  block->empty |= op->limit == 0;
  if (op->limit <= SV_COLLECTED_ROWS) {
    sv_note_held(e, block);
  }
  e->select.anchor = block->parent ? e->select.anchor : NULL;
  return scope;
}
