// A join is the clauses of one input after those of another, each of which sees the rows so far.
#include "cypher/emit/operators.h"
#include "sparql/variables.h"

typedef struct {
  SvEmitter*        e;
  SvBlock*          block;
  const SvPlan*     plan;
  SvContext         context;
  SvScope           scope;
  SvExprList        waiting; ///< The filters that are not applied yet
  SvRestrictionList sets;    ///< Those that are not applied yet
} Join;

static void add_bindings(Join* join, const SvScope* found) {
  for (size_t i = 0; i < found->count; ++i) {
    const SvBound* bound = &found->items[i];
    // A later pattern may know more about a node.
    if (!sv_scope_find(&join->scope, bound->variable) || sv_is_one_node(&bound->binding)) {
      sv_scope_set(&join->scope, bound->variable, bound->binding, join->e->arena);
    }
  }
}

/// Whether no input with the variables `later` can change what `filter` reads. An EXISTS waits for
/// the end, since it costs more than the rows that it might save.
static bool is_ready(const Join* join, const SvExpr* filter, const SvVariableList* later) {
  const SvVariableList read = sv_expr_variables(filter, join->e->arena);
  for (size_t i = 0; i < read.count; ++i) {
    const SvBinding* binding = sv_scope_find(&join->scope, read.items[i]);
    if (sv_variables_has(later, read.items[i]) && (!binding || sv_may_be_unbound(binding))) {
      return false;
    }
  }
  return !sv_expr_has_exists(filter);
}

/// Applies the filters that are ready, or all if `later` is NULL.
static void apply_filters(Join* join, const SvVariableList* later) {
  SvArena*         arena   = join->e->arena;
  const SvScope    seen    = sv_scope_merge(&join->scope, join->context.ambient, arena);
  const SvExprList filters = join->waiting;
  join->waiting            = (SvExprList){0};
  for (size_t i = 0; i < filters.count; ++i) {
    if (!later || is_ready(join, filters.items[i], later)) {
      sv_apply_filter(join->e, join->block, join->plan, filters.items[i], &seen);
    } else {
      SV_APPEND(arena, &join->waiting, filters.items[i]);
    }
  }
}

/// Adds a subquery that gives the nodes of `set` as one list, and returns that list.
static const SvCypher* collect_set(SvEmitter* e, SvBlock* block, const SvNodeSet* set) {
  SvArena*        arena = e->arena;
  const SvCypher* list  = sv_block_name(
       block, sv_arena_concat(arena, sv_variable_name(e, set->variable), SV_TEXT("_set")));
  SvBlock*  inner   = sv_block_nested(block);
  SvContext context = {.as_set = true};
  sv_variables_add(&context.needed, set->variable, arena);
  const SvScope    scope   = sv_emit(e, inner, set->plan, context);
  const SvBinding* binding = sv_scope_find(&scope, set->variable);
  e->has_dropped |= inner->empty;
  if (inner->empty) {
    return sv_cypher_word(arena, "[]");
  }
  if (!binding || !sv_is_one_node(binding)) {
    return sv_decline(e, "the configuration lets two mappings give one term");
  }
  sv_block_add(inner, SV_CYPHER(arena, "RETURN collect(DISTINCT %0) AS %1",
                                binding->shapes.items->parts[0], list));
  sv_block_call(block, inner->clauses, false);
  SV_APPEND(arena, &block->visible, list);
  return list;
}

/// Tests the nodes that are bound by now against their sets.
static void apply_sets(Join* join) {
  const SvRestrictionList sets = join->sets;
  join->sets                   = (SvRestrictionList){0};
  for (size_t i = 0; i < sets.count; ++i) {
    const SvCypher* test = sv_set_test(join->e, &sets.items[i], &join->scope);
    if (!test) {
      SV_APPEND(join->e->arena, &join->sets, sets.items[i]);
      continue;
    }
    sv_block_filter(join->block,
                    sv_block_is_settled(join->block, sets.items[i].set) ? sv_cypher_true : test);
    // In the key of a DISTINCT, Neo4j would count the list's memory for each row.
    sv_block_hide(join->block, sets.items[i].list);
  }
}

/// The context for an input, after which the inputs with the variables `later` are left.
static SvContext input_context(const Join* join, const SvVariableList* later) {
  SvArena*  arena = join->e->arena;
  SvContext context =
      sv_context_reading(sv_context_filtered(join->context, join->waiting, arena), later, arena);
  for (size_t i = 0; i < join->sets.count; ++i) {
    SvVariable variable = join->sets.items[i].set->variable;
    context             = sv_context_reading(context, &(SvVariableList){&variable, 1, 1}, arena);
    context             = sv_context_restricted(context, join->sets.items[i], arena);
  }
  return context;
}

static SvRestriction restriction_of(const SvOp* values) {
  const SvTermList terms = {(const SvTerm**)values->cells, values->row_count, values->row_count};
  return (SvRestriction){.values = values, .variable = values->variables.items[0], .terms = terms};
}

static void apply_values(const Join* join, const SvRestriction* values) {
  const SvBinding* binding = sv_scope_find(&join->scope, values->variable);
  if (join->block->empty) {
    return;
  }
  if (!binding || sv_may_be_unbound(binding)) {
    const SvText name = sv_variable_name(join->e, values->variable);
    sv_decline(join->e, "no pattern beside the VALUES always binds ?%.*s", SV_TEXT_ARGS(name));
  } else if (!sv_block_is_settled(join->block, values->values)) {
    sv_block_filter(join->block, sv_values_test(join->e, values, binding));
  }
}

/// Where it does not matter how often a row occurs, forgets the nodes that are not `live`, and
/// merges the rows that then agree. A friend of several friends is thereby expanded once. It does
/// nothing unless all that is live is a node, or is read from one.
static void forget_nodes(Join* join, const SvVariableList* live) {
  SvBlock*     block      = join->block;
  SvCypherList nodes      = {0};
  SvScope      kept       = {0};
  SvProjection projection = {0};
  for (size_t i = 0; i < join->scope.count; ++i) {
    const SvBound* bound = &join->scope.items[i];
    if (sv_is_one_node(&bound->binding)) {
      SV_APPEND(block->arena, &nodes, bound->binding.shapes.items->parts[0]);
    }
    if (sv_variables_has(live, bound->variable)) {
      SV_APPEND(block->arena, &kept, *bound);
    }
  }
  bool forgets = false;
  for (size_t i = 0; i < block->visible.count; ++i) {
    const SvCypher* variable = block->visible.items[i];
    const bool      is_node  = sv_cypher_list_has(&nodes, variable);
    if (!sv_scope_mentions(&kept, variable)) {
      forgets |= is_node;
    } else if (is_node) {
      sv_project(block, &projection, variable, SV_TEXT(""));
    } else {
      return;
    }
  }
  if (forgets) {
    sv_block_with(block, &projection, true);
    join->scope = kept;
  }
}

/// What the inputs after the one at `index` may bind, and then the VALUES.
static SvVariableList variables_after(const SvPlan* plan, size_t index, SvArena* arena) {
  SvVariableList later = {0};
  for (size_t i = 0; i < plan->values.count; ++i) {
    sv_variables_add_all(&later, &plan->values.items[i]->variables, arena);
  }
  for (size_t i = index + 1; i < plan->inputs.count; ++i) {
    later = sv_variables_union(&later, &plan->inputs.items[i]->possible, arena);
  }
  return later;
}

SvScope sv_emit_join(SvEmitter* e, SvBlock* block, const SvPlan* plan, SvContext context) {
  SvArena* arena = e->arena;
  for (size_t i = 0; i < plan->values.count; ++i) {
    context = sv_context_reading(context, &plan->values.items[i]->variables, arena);
    context = sv_context_restricted(context, restriction_of(plan->values.items[i]), arena);
  }
  Join       join       = {e, block, plan, context, .waiting = plan->filters};
  const bool may_forget = context.as_set && !block->clauses.count;
  for (size_t i = 0; i < plan->sets.count; ++i) {
    const SvNodeSet* set = &plan->sets.items[i];
    SV_APPEND(arena, &join.sets, (SvRestriction){.set = set, .list = collect_set(e, block, set)});
  }
  for (size_t i = 0; i < plan->inputs.count && !sv_declined(e) && !block->empty; ++i) {
    const SvVariableList later = variables_after(plan, i, arena);
    const SvScope        bound = sv_scope_merge(&join.scope, context.outer, arena);
    SvContext            own   = input_context(&join, &later);
    own.outer                  = &bound;
    const SvScope found        = sv_emit(e, block, plan->inputs.items[i], own);
    add_bindings(&join, &found);
    apply_filters(&join, &later);
    apply_sets(&join);
    if (may_forget && !join.sets.count && i + 1 < plan->inputs.count &&
        plan->inputs.items[i + 1]->rows > plan->inputs.items[i]->rows) {
      own = input_context(&join, &later);
      forget_nodes(&join, &own.needed);
    }
  }
  for (size_t i = 0; i < plan->values.count; ++i) {
    const SvRestriction values = restriction_of(plan->values.items[i]);
    apply_values(&join, &values);
  }
  apply_filters(&join, NULL);
  if (join.sets.count && !block->empty) {
    sv_decline(e, "the configuration lets two mappings give one term");
  }
  return join.scope;
}
