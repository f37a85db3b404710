#include "cypher/emit/operators.h"

#include "cypher/bgp.h"
#include "cypher/emit/expr/expression.h"
#include "cypher/emit/terms.h"
#include "cypher/emit/union.h"
#include "sparql/variables.h"

/// More branches than this take Neo4j longer to plan than separate requests take.
enum { MOST_BRANCHES = 32 };

static SvScope translate_bgp(SvEmitter* t, SvBlock* block, const SvOp* op, SvContext context) {
  return sv_translate_bgp(t, block, op->triples, context);
}

static SvScope translate_union(SvEmitter* t, SvBlock* block, const SvOp* op, SvContext context) {
  if (op->branches.count > MOST_BRANCHES) {
    sv_decline(t, "it has more than %d branches", MOST_BRANCHES);
    return (SvScope){0};
  }
  SvBranch* branches = SV_NEW_ARRAY(t->arena, SvBranch, op->branches.count);
  for (size_t i = 0; i < op->branches.count; ++i) {
    branches[i].block = sv_block_nested(block);
    branches[i].scope = sv_emit_op(t, branches[i].block, op->branches.items[i], context);
  }
  return sv_unite(t, block, branches, op->branches.count, context, SV_UNITE_ALL);
}

void sv_apply_filter(SvEmitter* t, SvBlock* block, const SvExpr* filter, const SvScope* scope) {
  SvExprList conjuncts = {0};
  sv_add_conjuncts(&conjuncts, filter, t->arena);
  for (size_t i = 0; i < conjuncts.count && !block->empty; ++i) {
    if (!sv_block_is_settled(block, conjuncts.items[i])) {
      const SvSite site = {t, block, scope};
      sv_block_filter(block, sv_condition(site, conjuncts.items[i], SV_FOR_FILTER));
    }
  }
}

static SvScope translate_filter(SvEmitter* t, SvBlock* block, const SvOp* op,
                                SvContext context) {
  const SvScope scope =
      sv_emit_op(t, block, op->input, sv_context_filtered(context, op->expr, t->arena));
  const SvScope seen = sv_scope_merge(&scope, context.ambient, t->arena);
  sv_apply_filter(t, block, op->expr, &seen);
  return scope;
}

SvBinding sv_store(SvEmitter* t, SvBlock* block, SvBound bound) {
  SvBinding    stored = {.optional = bound.binding.optional};
  SvCypherList items  = {0};
  for (size_t i = 0; i < bound.binding.shapes.count; ++i) {
    SvShape shape = bound.binding.shapes.items[i];
    for (size_t k = 0; k < sv_part_count(shape.kind); ++k) {
      if (!sv_cypher_is_leaf(shape.parts[k])) {
        const SvCypher* variable = sv_block_declare(block, sv_variable_name(t, bound.variable));
        SV_APPEND(t->arena, &items, sv_cypher_as(t->arena, shape.parts[k], variable));
        shape.parts[k] = variable;
      }
    }
    SV_APPEND(t->arena, &stored.shapes, shape);
  }
  sv_block_extend(block, items);
  return stored;
}

static SvScope translate_extend(SvEmitter* t, SvBlock* block, const SvOp* op,
                                SvContext context) {
  if (sv_scope_find(context.outer, op->variable)) {
    sv_decline(t, "it joins on the result of a BIND");
  }
  if (!sv_variables_has(&context.needed, op->variable)) {
    return sv_emit_op(t, block, op->input, context);
  }
  const SvVariableList read = sv_expr_variables(op->expr, t->arena);
  SvScope              scope =
      sv_emit_op(t, block, op->input, sv_context_reading(context, &read, t->arena));
  const SvScope   seen  = sv_scope_merge(&scope, context.ambient, t->arena);
  const SvBinding value = sv_expression((SvSite){t, block, &seen}, op->expr);
  if (value.shapes.count) {
    sv_scope_set(&scope, op->variable, sv_store(t, block, (SvBound){op->variable, value}),
                 t->arena);
  }
  return scope;
}

static SvScope translate_project(SvEmitter* t, SvBlock* block, const SvOp* op,
                                 SvContext context) {
  SvVariableList kept = {0};
  sv_variables_add_all(&kept, &op->variables, t->arena);
  if (context.ambient) {
    sv_decline(t, "it has a subquery inside EXISTS");
  }
  context.needed      = sv_variables_intersection(&context.needed, &kept, t->arena);
  context.only_output = sv_variables_intersection(&context.only_output, &kept, t->arena);

  const SvScope all   = sv_emit_op(t, block, op->input, context);
  SvScope       scope = {0};
  for (size_t i = 0; i < all.count; ++i) {
    if (sv_variables_has(&kept, all.items[i].variable)) {
      SV_APPEND(t->arena, &scope, all.items[i]);
    }
  }
  return scope;
}

SvScope sv_emit_op(SvEmitter* t, SvBlock* block, const SvOp* op, SvContext context) {
  static const struct {
    SvOpTranslation* translate;
    const char*      why_not;
  } operators[] = {
      [SV_OP_BGP]       = {translate_bgp, NULL},
      [SV_OP_PATH]      = {sv_emit_path, NULL},
      [SV_OP_VALUES]    = {NULL, "VALUES goes down only as a set of terms for one variable"},
      [SV_OP_JOIN]      = {sv_emit_join, NULL},
      [SV_OP_LEFT_JOIN] = {sv_emit_left_join, NULL},
      [SV_OP_MINUS]     = {sv_emit_minus, NULL},
      [SV_OP_UNION]     = {translate_union, NULL},
      [SV_OP_FILTER]    = {translate_filter, NULL},
      [SV_OP_EXTEND]    = {translate_extend, NULL},
      [SV_OP_GRAPH]     = {NULL, "GRAPH reads another graph"},
      [SV_OP_SERVICE]   = {NULL, "SERVICE reads another endpoint"},
      [SV_OP_GROUP]     = {sv_emit_group, NULL},
      [SV_OP_ORDER]     = {sv_emit_order, NULL},
      [SV_OP_PROJECT]   = {translate_project, NULL},
      [SV_OP_DISTINCT]  = {sv_emit_distinct, NULL},
      [SV_OP_SLICE]     = {sv_emit_slice, NULL},
  };
  if (!operators[op->kind].translate) {
    sv_decline(t, "%s", operators[op->kind].why_not);
  }
  if (sv_declined(t) || !operators[op->kind].translate) {
    return (SvScope){0};
  }
  const SvScope scope = operators[op->kind].translate(t, block, op, context);
  sv_within_size(t, sv_cypher_braces(t->arena, block->clauses));
  return scope;
}
