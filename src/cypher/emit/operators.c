#include "cypher/emit/operators.h"

#include "cypher/emit/expr/expression.h"
#include "cypher/emit/terms.h"
#include "cypher/emit/union.h"
#include "sparql/variables.h"

static SvScope emit_nothing(SvEmitter* e, SvBlock* block, const SvPlan* plan, SvContext context) {
  (void)e, (void)plan, (void)context;
  block->empty = true;
  return (SvScope){0};
}

static SvScope emit_union(SvEmitter* e, SvBlock* block, const SvPlan* plan, SvContext context) {
  SvBranch* branches = SV_NEW_ARRAY(e->arena, SvBranch, plan->inputs.count);
  for (size_t i = 0; i < plan->inputs.count; ++i) {
    SvContext own     = context;
    branches[i]       = sv_branch(block, &own);
    branches[i].scope = sv_emit(e, branches[i].block, plan->inputs.items[i], own);
  }
  return sv_unite(e, block, branches, plan->inputs.count, context, SV_UNITE_ALL);
}

void sv_apply_filter(SvEmitter* e, SvBlock* block, const SvPlan* step, const SvExpr* filter,
                     const SvScope* scope) {
  if (!block->empty && !sv_block_is_settled(block, filter)) {
    sv_block_filter(block, sv_condition((SvSite){e, scope, block, step}, filter, SV_FOR_FILTER));
  }
}

SvBinding sv_store(SvEmitter* e, SvBlock* block, SvBound bound) {
  SvBinding    stored = {.optional = bound.binding.optional};
  SvCypherList items  = {0};
  for (size_t i = 0; i < bound.binding.shapes.count; ++i) {
    SvShape shape = bound.binding.shapes.items[i];
    for (size_t k = 0; k < sv_part_count(shape.kind); ++k) {
      if (!sv_cypher_is_cheap(shape.parts[k])) {
        const SvCypher* variable = sv_block_declare(block, sv_variable_name(e, bound.variable));
        SV_APPEND(e->arena, &items, sv_cypher_as(e->arena, shape.parts[k], variable));
        shape.parts[k] = variable;
      }
    }
    SV_APPEND(e->arena, &stored.shapes, shape);
  }
  sv_block_extend(block, items);
  return stored;
}

/// Whether `binding` is one value whose Cypher is short enough to be written wherever it is used.
static bool is_short(const SvBinding* binding) {
  enum { LONGEST = 48 };
  return binding->shapes.count == 1 && binding->shapes.items->kind == SV_SHAPE_VALUE &&
         sv_cypher_size(binding->shapes.items->parts[0]) <= LONGEST;
}

static SvScope emit_extend(SvEmitter* e, SvBlock* block, const SvPlan* plan, SvContext context) {
  const SvOp*   op    = plan->op;
  const SvPlan* input = plan->inputs.items[0];
  if (sv_scope_find(context.outer, op->variable)) {
    sv_decline(e, "it joins on the result of a BIND");
  }
  if (!sv_variables_has(&context.needed, op->variable)) {
    return sv_emit(e, block, input, context);
  }
  const SvVariableList read = sv_expr_variables(op->expr, e->arena);
  SvScope         scope = sv_emit(e, block, input, sv_context_reading(context, &read, e->arena));
  const SvScope   seen  = sv_scope_merge(&scope, context.ambient, e->arena);
  const SvBinding value = sv_expression((SvSite){e, &seen, block, plan}, op->expr);
  // Neo4j then computes it after a LIMIT, and has a clause less to plan.
  const bool is_inline = is_short(&value) && !sv_expr_has_exists(op->expr);
  if (value.shapes.count) {
    sv_scope_set(&scope, op->variable,
                 is_inline ? value : sv_store(e, block, (SvBound){op->variable, value}), e->arena);
  }
  return scope;
}

static SvScope emit_project(SvEmitter* e, SvBlock* block, const SvPlan* plan, SvContext context) {
  if (context.ambient) {
    sv_decline(e, "it has a subquery inside EXISTS");
  }
  context.needed      = sv_variables_intersection(&context.needed, &plan->possible, e->arena);
  context.only_output = sv_variables_intersection(&context.only_output, &plan->possible, e->arena);

  const SvScope all   = sv_emit(e, block, plan->inputs.items[0], context);
  SvScope       scope = {0};
  for (size_t i = 0; i < all.count; ++i) {
    if (sv_variables_has(&plan->possible, all.items[i].variable)) {
      SV_APPEND(e->arena, &scope, all.items[i]);
    }
  }
  return scope;
}

SvContext sv_context_by_keys(SvEmitter* e, const SvPlan* plan, const SvVariableList* keys,
                             const SvContext* context) {
  const SvVariableList passed =
      sv_variables_intersection(keys, &plan->inputs.items[0]->certain, e->arena);
  SvScope*  outer = SV_NEW(e->arena, SvScope);
  SvContext inner = {.outer = outer};
  for (size_t i = 0; context->outer && i < context->outer->count; ++i) {
    const SvBound* bound = &context->outer->items[i];
    if (sv_variables_has(&passed, bound->variable)) {
      SV_APPEND(e->arena, outer, *bound);
    } else if (sv_variables_has(&plan->possible, bound->variable)) {
      sv_decline(e, "it joins on what a subquery computes or may leave unbound");
    }
  }
  for (size_t i = 0; i < context->restrictions.count; ++i) {
    const SvRestriction* restriction = &context->restrictions.items[i];
    const SvVariableList read        = restriction->values
                                           ? restriction->values->variables
                                           : sv_expr_variables(restriction->expr, e->arena);
    if (read.count && sv_variables_within(&read, &passed)) {
      SV_APPEND(e->arena, &inner.restrictions, *restriction);
    }
  }
  return inner;
}

void sv_note_held(SvEmitter* e, const SvBlock* block) {
  if (!block->parent) {
    e->select.held   = true;
    e->select.anchor = NULL;
  }
}

/// Whether `plan` would mix up the rows that `block` has so far, and so needs a subquery for each.
static bool needs_subquery(const SvBlock* block, const SvPlan* plan, const SvContext* context) {
  const bool merges_rows =
      plan->kind == SV_PLAN_GROUP || (plan->kind == SV_PLAN_DISTINCT && !context->as_set);
  return merges_rows && (block->clauses.count || block->conditions.count);
}

SvScope sv_emit(SvEmitter* e, SvBlock* block, const SvPlan* plan, SvContext context) {
  static SvEmission* const steps[] = {
      [SV_PLAN_NOTHING] = emit_nothing,      [SV_PLAN_MATCH] = sv_emit_match,
      [SV_PLAN_CHOICE] = sv_emit_choice,     [SV_PLAN_CLOSURE] = sv_emit_closure,
      [SV_PLAN_JOIN] = sv_emit_join,         [SV_PLAN_OPTIONAL] = sv_emit_optional,
      [SV_PLAN_MINUS] = sv_emit_minus,       [SV_PLAN_UNION] = emit_union,
      [SV_PLAN_EXTEND] = emit_extend,        [SV_PLAN_GROUP] = sv_emit_group,
      [SV_PLAN_ORDER] = sv_emit_order,       [SV_PLAN_PROJECT] = emit_project,
      [SV_PLAN_DISTINCT] = sv_emit_distinct, [SV_PLAN_SLICE] = sv_emit_slice,
  };
  if (sv_declined(e)) {
    return (SvScope){0};
  }
  if (needs_subquery(block, plan, &context)) {
    SvBranch only = {.block = sv_block_nested(block)};
    only.scope    = sv_emit(e, only.block, plan, context);
    return sv_unite(e, block, &only, 1, context, SV_UNITE_ALL);
  }
  const SvScope scope = steps[plan->kind](e, block, plan, context);
  sv_within_size(e, sv_cypher_braces(e->arena, block->clauses));
  return scope;
}
