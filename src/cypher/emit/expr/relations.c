// The comparison operators, IN and sameTerm.
#include "cypher/emit/expr/compare.h"
#include "cypher/emit/expr/functions.h"
#include "cypher/emit/nodes.h"
#include "cypher/emit/terms.h"
#include "cypher/emit/values.h"
#include "sparql/function.h"

/// Whether Cypher compares a value with other such values as SPARQL does, but for -0.0.
static const SvCypher* is_ordinary(SvEmitter* e, const SvShape* shape, const SvShape* other) {
  const unsigned plain = SV_MAY_BE_STRING | SV_MAY_BE_BOOLEAN | SV_MAY_BE_DATE | SV_MAY_BE_LOCAL;
  // SPARQL rounds a large integer to compare it with a double, and Cypher does not.
  const bool is_exact = !((shape->types | other->types) & SV_MAY_BE_FLOAT) ||
                        (sv_is_below(shape, 52) && !sv_may_have(shape, SV_TRAIT_NAN));
  if (is_exact) {
    return sv_has_type(e, shape, plain | SV_MAY_BE_NUMBER);
  }
  return sv_cypher_or(e->arena, sv_has_type(e, shape, plain),
                      SV_TEST(e->arena, "-9e15 < @0 < 9e15", shape->parts[0]));
}

/// Whether Cypher orders the strings of the two shapes by their code points.
static const SvCypher* have_code_point_order(SvEmitter* e, const SvShape* a, const SvShape* b) {
  const bool agree = !(a->types & b->types & SV_MAY_BE_STRING) ||
                     (a->by_code_point && b->by_code_point) ||
                     !(sv_may_have(a, SV_TRAIT_ASTRAL) || sv_may_have(b, SV_TRAIT_ASTRAL));
  return agree ? sv_cypher_true : sv_lacks_high_characters(e, a->parts[0]);
}

static const SvCypher* compare_values(SvEmitter* e, const SvShape* a, SvRelation relation,
                                      const SvShape* b) {
  SvArena*        arena         = e->arena;
  const SvCypher* x             = a->parts[0];
  const SvCypher* y             = b->parts[0];
  const bool      same_language = a->form.kind == SV_FORM_LANGUAGE && relation == SV_IS_EQUAL &&
                             b->form.kind == a->form.kind &&
                             sv_text_equals(a->form.tag, b->form.tag);
  if ((a->form.kind != SV_FORM_NATURAL || b->form.kind != SV_FORM_NATURAL) && !same_language) {
    return sv_decline(e, "it compares values that the configuration gives another type");
  }
  const SvCypher* test = sv_relate(e, x, relation, y);
  if (relation != SV_IS_EQUAL && (sv_may_have(a, SV_TRAIT_NEGATIVE_ZERO) ||
                                  sv_may_have(b, SV_TRAIT_NEGATIVE_ZERO))) { // -0.0 is not below 0
    const SvCypher* equal = sv_relate(e, x, SV_IS_EQUAL, y);
    test                  = relation & SV_IS_EQUAL ? sv_cypher_or(arena, test, equal)
                                                   : sv_cypher_and(arena, test, sv_cypher_not(arena, equal));
  }
  if ((a->types | b->types) & SV_MAY_BE_FLOAT) { // An index would give one number for the other
    test = SV_CYPHER(arena, "coalesce(%0)", test);
  }
  const SvCypher* ordinary = sv_cypher_and(arena, is_ordinary(e, a, b), is_ordinary(e, b, a));
  SvChoice        choice   = {0};
  if (relation != SV_IS_EQUAL) {
    ordinary = sv_cypher_and(arena, ordinary, have_code_point_order(e, a, b));
  }
  sv_choice_add(arena, &choice, ordinary, test);
  sv_choice_add(arena, &choice,
                sv_cypher_and(arena, sv_is_usual_date_time(e, a), sv_is_usual_date_time(e, b)),
                sv_relate(e, sv_in_utc(e, a), relation, sv_in_utc(e, b)));
  choice.otherwise = choice.otherwise ? choice.otherwise : sv_give_up(e, SV_DOUBT_RARE);
  return sv_choice_end(arena, choice);
}

/// Compares integers with an average of integers, without dividing.
static const SvCypher* with_average(SvEmitter* e, const SvShape* value, SvRelation relation,
                                    const SvShape* average) {
  if (!sv_is_only(value, SV_MAY_BE_INTEGER) || value->form.kind != SV_FORM_NATURAL ||
      average->types != SV_MAY_BE_INTEGER) {
    return sv_decline(e, "Cypher has no exact average of integers");
  }
  sv_add_doubt(e, SV_DOUBT_RARE); // The product may overflow
  const SvCypher* scaled = SV_SUM(e->arena, "@0 * CASE @1 WHEN 0 THEN 1 ELSE @1 END",
                                  value->parts[0], average->parts[1]);
  return sv_relate(e, scaled, relation, average->parts[0]);
}

static SvRelation mirrored(SvRelation relation) {
  return relation == SV_IS_EQUAL ? relation : relation ^ (SV_IS_LESS | SV_IS_GREATER);
}

static const SvCypher* compare_shapes(SvEmitter* e, const SvShape* a, SvRelation relation,
                                      const SvShape* b) {
  if (a->kind == SV_SHAPE_AVERAGE || b->kind == SV_SHAPE_AVERAGE) {
    return b->kind == SV_SHAPE_AVERAGE ? with_average(e, a, relation, b)
                                       : with_average(e, b, mirrored(relation), a);
  }
  if (a->kind == SV_SHAPE_VALUE && b->kind == SV_SHAPE_VALUE) {
    return compare_values(e, a, relation, b);
  }
  return relation == SV_IS_EQUAL ? sv_same_term(e, a, b)
                                 : sv_decline(e, "it orders terms that are no plain values");
}

static const SvCypher* same_shapes(SvEmitter* e, const SvShape* a, SvRelation relation,
                                   const SvShape* b) {
  (void)relation;
  return sv_same_term(e, a, b);
}

/// What `test` says of the two shapes that apply to the arguments of `call`.
static const SvCypher* by_shapes(SvSite site, const SvExpr* call, SvRelation relation,
                                 const SvCypher* (*test)(SvEmitter*, const SvShape*, SvRelation,
                                                         const SvShape*)) {
  SvEmitter*      e      = site.e;
  const SvBinding a      = sv_expression(site, call->args.items[0]);
  const SvBinding b      = sv_expression(site, call->args.items[1]);
  SvChoice        choice = {0};
  for (size_t i = 0; i < a.shapes.count; ++i) {
    for (size_t k = 0; k < b.shapes.count; ++k) {
      sv_choice_add(e->arena, &choice,
                    sv_cypher_and(e->arena, sv_applies(e, &a, i), sv_applies(e, &b, k)),
                    test(e, &a.shapes.items[i], relation, &b.shapes.items[k]));
    }
  }
  return sv_choice_end(e->arena, choice);
}

/// Adds the outcome for one shape of `binding`: in a filter, as an alternative that an index can
/// answer; else as a branch of `choice`.
static void add_outcome(SvEmitter* e, SvChoice* choice, const SvCypher* applies,
                        const SvCypher* outcome, SvStrictness strictness) {
  if (strictness == SV_FOR_VALUE) {
    sv_choice_add(e->arena, choice, applies, outcome);
  } else {
    choice->otherwise =
        sv_cypher_or(e->arena, choice->otherwise ? choice->otherwise : sv_cypher_false,
                     sv_cypher_and(e->arena, applies, outcome));
  }
}

static const SvCypher* compare_with(SvEmitter* e, const SvBinding* binding, SvRelation relation,
                                    const SvTerm* constant, SvStrictness strictness) {
  SvChoice choice = {0};
  for (size_t i = 0; i < binding->shapes.count; ++i) {
    const SvCypher* outcome =
        sv_compare_with(e, &binding->shapes.items[i], relation, constant, strictness);
    add_outcome(e, &choice, sv_applies(e, binding, i), outcome, strictness);
  }
  return sv_choice_end(e->arena, choice);
}

const SvCypher* sv_cypher_comparison(SvSite site, const SvExpr* call, const char* form,
                                     SvStrictness strictness) {
  (void)form;
  const char*      name     = call->function->name;
  const bool       negated  = name[0] == '!';
  const SvRelation relation = (name[0] == '<' ? SV_IS_LESS : 0) |
                              (name[0] == '>' ? SV_IS_GREATER : 0) |
                              (strchr(name, '=') ? SV_IS_EQUAL : 0);
  const size_t    fixed    = sv_constant_of(call->args.items[1]) ? 1 : 0;
  const SvTerm*   constant = sv_constant_of(call->args.items[fixed]);
  const SvCypher* test     = NULL;
  if (constant) {
    const SvBinding other   = sv_expression(site, call->args.items[1 - fixed]);
    const SvNode*   node    = sv_found_constant(site.e, site.block, constant);
    const bool      is_node = other.shapes.count == 1 && other.shapes.items->kind == SV_SHAPE_NODE;
    test                    = node && is_node && relation == SV_IS_EQUAL
                                  ? sv_relate(site.e, other.shapes.items->parts[0], relation, node->variable)
                                  : compare_with(site.e, &other, fixed ? relation : mirrored(relation), constant,
                              negated ? SV_FOR_VALUE : strictness);
  } else {
    test = by_shapes(site, call, relation, compare_shapes);
  }
  return negated ? sv_cypher_not(site.e->arena, test) : test;
}

const SvCypher* sv_cypher_in(SvSite site, const SvExpr* call, const char* form,
                             SvStrictness strictness) {
  (void)form;
  SvEmitter*      e       = site.e;
  const SvBinding binding = sv_expression(site, call->args.items[0]);
  const SvCypher* any     = sv_cypher_false;
  SvTermList      plain   = {0};
  if (call->args.count == 1) {
    return sv_decline(e, "IN has nothing to look for");
  }
  for (size_t i = 1; i < call->args.count && !sv_declined(e); ++i) {
    const SvTerm* constant = sv_constant_of(call->args.items[i]);
    if (!constant) {
      return sv_decline(e, "IN has more than constants");
    }
    if (strictness == SV_FOR_FILTER && sv_equals_only_itself(constant)) {
      SV_APPEND(e->arena, &plain, constant);
    } else {
      const SvCypher* equal = compare_with(e, &binding, SV_IS_EQUAL, constant, strictness);
      any                   = sv_within_size(e, sv_cypher_or(e->arena, any, equal));
    }
  }
  return plain.count ? sv_cypher_or(e->arena, any, sv_binding_among(e, &binding, plain)) : any;
}

const SvCypher* sv_cypher_same_term(SvSite site, const SvExpr* call, const char* form,
                                    SvStrictness strictness) {
  (void)form;
  const size_t  fixed    = sv_constant_of(call->args.items[1]) ? 1 : 0;
  const SvTerm* constant = sv_constant_of(call->args.items[fixed]);
  if (!constant) {
    return by_shapes(site, call, SV_IS_EQUAL, same_shapes);
  }
  const SvBinding binding = sv_expression(site, call->args.items[1 - fixed]);
  SvChoice        choice  = {0};
  for (size_t i = 0; i < binding.shapes.count; ++i) {
    const SvCypher* same =
        sv_shape_among(site.e, &binding.shapes.items[i], sv_only_term(constant, site.e->arena));
    add_outcome(site.e, &choice, sv_applies(site.e, &binding, i), same, strictness);
  }
  return sv_choice_end(site.e->arena, choice);
}
