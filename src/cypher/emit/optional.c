// The steps that test their right side against each row of their left.
#include "cypher/emit/operators.h"
#include "cypher/emit/union.h"
#include "sparql/variables.h"

const SvCypher* sv_exists(SvEmitter* e, const SvBlock* block, const SvPlan* pattern,
                          SvContext context) {
  SvBlock* inner = sv_block_nested(block);
  context.as_set = true;
  sv_emit(e, inner, pattern, context);
  e->has_dropped |= inner->empty;
  if (inner->empty) {
    return sv_cypher_false;
  }
  if (!inner->clauses.count) {
    const SvCypher* all = sv_cypher_all(e->arena, inner->conditions);
    return all == sv_cypher_true ? all : SV_CYPHER(e->arena, "coalesce(%0, false)", all);
  }
  if (!sv_cypher_part(inner->clauses.items[inner->clauses.count - 1], "MATCH %0", 0)) {
    sv_block_add(inner, sv_cypher_word(e->arena, "RETURN true"));
  }
  return SV_CYPHER(e->arena, "EXISTS %0", sv_cypher_braces(e->arena, sv_block_finish(inner)));
}

/// Writes the left side of `plan`, whose right side reads `read`.
static SvScope emit_left(SvEmitter* e, SvBlock* block, const SvPlan* plan, SvContext context,
                         const SvVariableList* read) {
  return sv_emit(e, block, plan->inputs.items[0], sv_context_reading(context, read, e->arena));
}

SvScope sv_emit_minus(SvEmitter* e, SvBlock* block, const SvPlan* plan, SvContext context) {
  SvArena*             arena   = e->arena;
  const SvVariableList left    = plan->inputs.items[0]->possible;
  const SvVariableList right   = plan->inputs.items[1]->possible;
  const SvVariableList certain = plan->inputs.items[1]->certain;
  const SvVariableList shared  = sv_variables_intersection(&left, &right, arena);
  const SvScope        scope   = emit_left(e, block, plan, context, &shared);
  SvScope              partner = {0};
  if (context.ambient || !sv_variables_within(&shared, &certain)) {
    sv_decline(e, "which variables the sides of MINUS share depends on the row");
  }
  for (size_t i = 0; i < shared.count; ++i) {
    const SvBinding* binding = sv_scope_find(&scope, shared.items[i]);
    if (binding) {
      sv_scope_set(&partner, shared.items[i], *binding, arena);
    }
  }
  if (partner.count && !block->empty) {
    const SvCypher* found =
        sv_exists(e, block, plan->inputs.items[1], (SvContext){.outer = &partner});
    sv_block_filter(block, sv_cypher_not(arena, found));
  }
  return scope;
}

/// Writes the right side of an OPTIONAL, with its filter, into a block of its own.
static SvBranch emit_right(SvEmitter* e, const SvBlock* block, const SvPlan* plan,
                           SvContext context) {
  SvBranch right     = {.block = sv_block_nested(block)};
  right.scope        = sv_emit(e, right.block, plan->inputs.items[1],
                               sv_context_filtered(context, plan->filters, e->arena));
  const SvScope both = sv_scope_merge(context.outer, &right.scope, e->arena);
  const SvScope seen = sv_scope_merge(&both, context.ambient, e->arena);
  for (size_t i = 0; i < plan->filters.count; ++i) {
    sv_apply_filter(e, right.block, plan, plan->filters.items[i], &seen);
  }
  return right;
}

/// The new bindings of an optional part that is only a condition, and so needs no subquery.
static SvScope inline_optional(SvEmitter* e, SvBlock* block, const SvBranch* right,
                               const SvScope* left) {
  const SvCypher* holds = sv_cypher_all(e->arena, right->block->conditions);
  SvScope         scope = {0};
  for (size_t i = 0; i < right->scope.count; ++i) {
    const SvBound* bound = &right->scope.items[i];
    if (!sv_scope_find(left, bound->variable)) {
      // If the condition is only that the value exists, it is null where it should be already.
      const SvShape* only   = bound->binding.shapes.count == 1 ? bound->binding.shapes.items : NULL;
      const bool     is_own = only && sv_cypher_part(holds, SV_CYPHER_EXISTS, 0) == only->parts[0];
      SvBinding      binding =
          sv_binding_choice(e, is_own ? &sv_cypher_true : &holds, &bound->binding, 1);
      binding.optional = true;
      for (size_t k = 0; k < binding.shapes.count; ++k) {
        SvShape* shape = &binding.shapes.items[k];
        shape->spread  = shape->spread ? SV_SPREAD_OPTIONAL : SV_SPREAD_NONE;
      }
      sv_scope_set(&scope, bound->variable, sv_store(e, block, (SvBound){bound->variable, binding}),
                   e->arena);
    }
  }
  return scope;
}

SvScope sv_emit_optional(SvEmitter* e, SvBlock* block, const SvPlan* plan, SvContext context) {
  SvArena*             arena = e->arena;
  const SvVariableList added = plan->inputs.items[1]->possible;
  const SvVariableList read =
      sv_context_filtered((SvContext){.needed = added}, plan->filters, arena).needed;
  const SvScope left = emit_left(e, block, plan, context, &read);
  for (size_t i = 0; i < added.count; ++i) {
    const SvBinding* own = sv_scope_find(&left, added.items[i]);
    if (own ? sv_may_be_unbound(own) : sv_scope_find(context.outer, added.items[i]) != NULL) {
      const SvText name = sv_variable_name(e, added.items[i]);
      sv_decline(e, "it joins on ?%.*s, which may be unbound", SV_TEXT_ARGS(name));
    }
  }
  if (sv_declined(e) || block->empty) {
    return left;
  }
  SvContext inner = {.outer    = &left,
                     .ambient  = context.ambient,
                     .needed   = context.needed,
                     .keys     = context.keys,
                     .compared = context.compared,
                     .as_set   = context.as_set};
  // One property of a known node can go to the client whole. Inside a subquery, an empty list would
  // count as a match.
  const SvPlan* side = plan->inputs.items[1];
  const bool    one_pattern =
      side->kind == SV_PLAN_MATCH && side->atoms.count == 1 && !plan->filters.count;
  inner.only_output = one_pattern ? context.only_output : (SvVariableList){0};
  SvBranch right    = emit_right(e, block, plan, inner);
  if (right.block->clauses.count && inner.only_output.count) {
    inner.only_output = (SvVariableList){0};
    right             = emit_right(e, block, plan, inner);
  }
  e->has_dropped |= right.block->empty;
  if (right.block->empty) {
    return left;
  }
  const SvScope found = right.block->clauses.count
                            ? sv_unite(e, block, &right, 1, inner, SV_UNITE_OPTIONAL)
                            : inline_optional(e, block, &right, &left);
  return sv_scope_merge(&left, &found, arena);
}
