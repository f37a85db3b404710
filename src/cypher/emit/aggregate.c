// GROUP BY and the aggregates.
#include "cypher/emit/expr/expression.h"
#include "cypher/emit/operators.h"
#include "cypher/emit/terms.h"
#include "cypher/emit/values.h"
#include "sparql/variables.h"

/// One aggregate, while the WITH that computes it is built.
typedef struct {
  SvEmitter*         e;
  SvBlock*           block;
  SvProjection*      projection;
  const SvAggregate* aggregate;
  SvBinding          argument;
  bool               grouped; ///< There are keys, so no group is empty
} Aggregation;

/// Adds the aggregating expression `value` to the WITH, and returns its variable.
static const SvCypher* add(const Aggregation* a, const SvCypher* value, const char* name) {
  return sv_project(a->block, a->projection, value, sv_text(name));
}

/// `result`, but null for a group in which the argument was an error.
static const SvCypher* unless_error(const Aggregation* a, const SvCypher* result) {
  if (!sv_may_be_unbound(&a->argument)) {
    return result;
  }
  SvArena*        arena  = a->e->arena;
  const SvCypher* bound  = sv_is_bound(a->e, &a->argument);
  const SvCypher* errors = add(
      a, SV_CYPHER(arena, "count(CASE WHEN %0 THEN 1 END)", sv_cypher_not(arena, bound)), "errors");
  return SV_CYPHER(arena, "CASE %0 WHEN 0 THEN %1 END", errors, result);
}

/// The identities of all shapes of the argument, as one value that is null where it is unbound.
static const SvCypher* argument_identity(const Aggregation* a) {
  SvEmitter* e      = a->e;
  SvChoice   choice = {0};
  sv_require_disjoint(e, &a->argument, SV_TEXT("the argument of COUNT"));
  for (size_t i = 0; i < a->argument.shapes.count; ++i) {
    SvCypherList identity = sv_identity(e, &a->argument.shapes.items[i]);
    if (a->argument.shapes.count > 1) {
      SV_APPEND(e->arena, &identity, sv_cypher_count(e->arena, i));
    }
    const SvCypher* items = sv_cypher_join(e->arena, ", ", identity);
    sv_choice_add(e->arena, &choice, sv_applies(e, &a->argument, i),
                  identity.count > 1 ? SV_CYPHER(e->arena, "[%0]", items) : items);
  }
  return sv_choice_end(e->arena, choice);
}

static SvBinding count(const Aggregation* a) {
  SvArena*        arena  = a->e->arena;
  const SvCypher* weight = a->block->weight;
  const SvCypher* value =
      weight ? SV_CYPHER(arena, "sum(%0)", weight) : sv_cypher_word(arena, "count(*)");
  if (a->aggregate->distinct) {
    value = a->aggregate->argument ? SV_CYPHER(arena, "count(DISTINCT %0)", argument_identity(a))
                                   : sv_decline(a->e, "it counts distinct rows");
  } else if (a->aggregate->argument && sv_may_be_unbound(&a->argument)) {
    value = weight || a->argument.shapes.count != 1
                ? SV_CYPHER(arena, "sum(CASE WHEN %0 THEN %1 END)", sv_is_bound(a->e, &a->argument),
                            weight ? weight : sv_cypher_count(arena, 1))
                : SV_CYPHER(arena, "count(%0)", a->argument.shapes.items->parts[0]);
  }
  return sv_binding(sv_value_shape(add(a, value, "total"), SV_MAY_BE_INTEGER), false, arena);
}

/// The argument of an aggregate that takes only literals.
static SvShape literal_argument(const Aggregation* a) {
  if (a->argument.shapes.count != 1 || a->argument.shapes.items[0].kind != SV_SHAPE_VALUE) {
    sv_decline(a->e, "it aggregates terms that are no plain values");
  }
  return sv_literals_of(a->e, &a->argument);
}

static SvBinding sum_or_average(const Aggregation* a) {
  SvEmitter*      e      = a->e;
  SvArena*        arena  = e->arena;
  const SvShape   values = literal_argument(a);
  const SvCypher* number = a->aggregate->distinct ? sv_decline(e, "it adds up distinct values")
                                                  : sv_number_of(e, &values);
  const SvCypher* sum    = add(a, SV_CYPHER(arena, "sum(%0)", number), "sum");
  SvShape result = sv_value_shape(NULL, SV_MAY_BE_INTEGER | (values.types & SV_MAY_BE_FLOAT));
  // Cypher goes on in floats once a sum of integers is past 64 bits.
  const bool      is_whole = !(values.types & SV_MAY_BE_FLOAT);
  const SvCypher* bulk     = is_whole
                                 ? SV_CYPHER(arena, "abs(toFloat(%0))", sum)
                                 : add(a, SV_CYPHER(arena, "sum(abs(toFloat(%0)))", number), "bulk");
  const SvCypher* exact    = !is_whole ? SV_TEST(arena, "%0 < 9e18", bulk)
                             : sv_is_below(&values, SV_SMALL_BITS)
                                 ? sv_cypher_true
                                 : SV_TEST(arena, "%0 IS :: INTEGER", sum);
  if (a->aggregate->kind == SV_AGGREGATE_AVG) {
    // Within this bound, two averages, or one and a decimal of three places, differ as floats if
    // they differ at all.
    result.kind              = SV_SHAPE_AVERAGE;
    result.parts[1]          = add(a, sv_cypher_word(arena, "count(*)"), "size");
    const SvCypher* is_small = SV_TEST(arena, "%0 * (%1 + 1000) < 4e15", bulk, result.parts[1]);
    exact                    = sv_cypher_and(
                           arena, exact,
        is_whole ? is_small : sv_cypher_or(arena, is_small, SV_TEST(arena, "%0 IS :: FLOAT", sum)));
  }
  result.parts[0] = unless_error(a, sv_guard(e, exact, sum));
  return sv_binding(result, a->argument.optional, arena);
}

static SvBinding extreme(const Aggregation* a) {
  SvArena*        arena  = a->e->arena;
  SvShape         result = literal_argument(a);
  const SvCypher* order  = sv_value_order(a->e, &result);
  const bool      paired = order != result.parts[0];
  const SvCypher* value  = paired ? SV_CYPHER(arena, "[%0, %1]", order, result.parts[0]) : order;
  const SvCypher* found  = a->aggregate->kind == SV_AGGREGATE_MIN
                               ? add(a, SV_CYPHER(arena, "min(%0)", value), "least")
                               : add(a, SV_CYPHER(arena, "max(%0)", value), "greatest");
  result.parts[0]        = unless_error(a, paired ? SV_CYPHER(arena, "%0[1]", found) : found);
  return sv_binding(result, a->argument.optional || !a->grouped, arena);
}

static SvBinding sample(const Aggregation* a) {
  if (a->argument.shapes.count != 1 || sv_part_count(a->argument.shapes.items[0].kind) > 1) {
    sv_decline(a->e, "it samples terms of several kinds or parts");
    return (SvBinding){0};
  }
  SvShape result  = a->argument.shapes.items[0];
  result.parts[0] = add(a, SV_CYPHER(a->e->arena, "min(%0)", result.parts[0]), "sample");
  return sv_binding(result, a->argument.optional || !a->grouped, a->e->arena);
}

static SvBinding group_concat(const Aggregation* a) {
  SvEmitter*    e      = a->e;
  SvArena*      arena  = e->arena;
  const SvShape values = literal_argument(a);
  if (values.form.kind != SV_FORM_NATURAL || !(values.types & SV_MAY_BE_STRING)) {
    sv_decline(e, "it concatenates something other than plain strings");
  }
  const SvCypher* text = sv_guard(e, sv_has_type(e, &values, SV_MAY_BE_STRING), values.parts[0]);
  const SvCypher* all  = add(a,
                            a->aggregate->distinct ? SV_CYPHER(arena, "collect(DISTINCT %0)", text)
                                                    : SV_CYPHER(arena, "collect(%0)", text),
                             "texts");
  // Adding to a string copies it, so a large group is quicker to join here.
  const SvCypher* joined = sv_guard(
      e, SV_TEST(arena, "size(%0) <= 20000", all),
      SV_CYPHER(arena, "reduce(text = coalesce(%0[0], ''), item IN %0[1..] | text + %1 + item)",
                all, sv_cypher_string(arena, a->aggregate->separator)));
  return sv_binding(sv_value_shape(unless_error(a, joined), SV_MAY_BE_STRING), a->argument.optional,
                    arena);
}

static SvBinding (*const aggregates[])(const Aggregation* a) = {
    [SV_AGGREGATE_COUNT]        = count,
    [SV_AGGREGATE_SUM]          = sum_or_average,
    [SV_AGGREGATE_AVG]          = sum_or_average,
    [SV_AGGREGATE_MIN]          = extreme,
    [SV_AGGREGATE_MAX]          = extreme,
    [SV_AGGREGATE_SAMPLE]       = sample,
    [SV_AGGREGATE_GROUP_CONCAT] = group_concat,
};

/// The aggregates of `op`, with `COUNT(?x)` as `COUNT(*)` where `?x` is always bound.
static const SvAggregate* simplified(const SvPlan* plan, SvArena* arena) {
  const SvOp*          op      = plan->op;
  const SvVariableList certain = plan->inputs.items[0]->certain;
  SvAggregate*         all     = SV_NEW_ARRAY(arena, SvAggregate, op->aggregates.count);
  for (size_t i = 0; i < op->aggregates.count; ++i) {
    all[i]                 = op->aggregates.items[i];
    const SvExpr* argument = all[i].argument;
    if (all[i].kind == SV_AGGREGATE_COUNT && !all[i].distinct && argument &&
        argument->kind == SV_EXPR_TERM && !sv_constant_of(argument) &&
        sv_variables_has(&certain, argument->term->variable)) {
      all[i].argument = NULL;
    }
  }
  return all;
}

static SvContext input_context(SvEmitter* e, const SvBlock* block, const SvPlan* plan,
                               const SvAggregate* all, const SvContext* context) {
  const SvOp*    op   = plan->op;
  SvVariableList keys = {0};
  sv_variables_add_all(&keys, &op->variables, e->arena);
  SvContext inner = sv_context_by_keys(e, plan, &keys, context);
  inner.read_all  = true;
  inner.as_set    = true;
  inner.counted   = block;
  inner.keys      = keys;
  sv_variables_add_all(&inner.needed, &keys, e->arena);
  sv_variables_add_all(&inner.compared, &context->compared, e->arena);
  for (size_t i = 0; i < op->aggregates.count; ++i) {
    const bool ignores_repeats = sv_ignores_repeats(&all[i]);
    sv_add_expr_variables(&inner.needed, all[i].argument, e->arena);
    if (aggregates[all[i].kind] == extreme) {
      sv_add_expr_variables(&inner.compared, all[i].argument, e->arena);
    }
    inner.as_set &= ignores_repeats;
    inner.counted = ignores_repeats || all[i].kind == SV_AGGREGATE_COUNT ? inner.counted : NULL;
    if (all[i].kind == SV_AGGREGATE_COUNT && all[i].distinct && all[i].argument) {
      sv_add_term_variables(&inner.keys, all[i].argument->term, e->arena);
    }
  }
  if (!op->variables.count && op->aggregates.count == 1 && all->argument &&
      aggregates[all->kind] == extreme) {
    inner.leader = all->argument->term;
  }
  return inner;
}

SvScope sv_emit_group(SvEmitter* e, SvBlock* block, const SvPlan* plan, SvContext context) {
  const SvOp*        op  = plan->op;
  const SvAggregate* all = simplified(plan, e->arena);
  const SvScope      input =
      sv_emit(e, block, plan->inputs.items[0], input_context(e, block, plan, all, &context));
  SvProjection   projection = {0};
  SvVariableList keys       = {0};
  sv_variables_add_all(&keys, &op->variables, e->arena);
  SvScope    scope   = sv_project_keys(e, block, &projection, &input, &keys);
  const bool grouped = op->variables.count > 0;
  if (grouped ? !projection.items.count && !block->empty : block->empty || !op->aggregates.count) {
    sv_decline(e, "there is nothing to group");
  }
  for (size_t i = 0; i < op->aggregates.count && !block->empty; ++i) {
    Aggregation a = {e, block, &projection, &all[i], .grouped = grouped};
    if (a.aggregate->argument) {
      a.argument = sv_expression((SvSite){e, .scope = &input}, a.aggregate->argument);
    }
    sv_scope_set(&scope, a.aggregate->result, aggregates[a.aggregate->kind](&a), e->arena);
  }
  sv_block_with(block, &projection, !op->aggregates.count);
  block->weight = NULL;
  sv_note_held(e, block);
  return scope;
}
