#include "cypher/emit/expr/compare.h"

#include "cypher/emit/properties.h"
#include "cypher/emit/terms.h"
#include "cypher/emit/values.h"
#include "rdf/xsd/value.h"

#include <math.h>

/// Below this, each integer is a float. Past it, SPARQL rounds an integer to compare it with a
/// double, and Cypher does not.
#define EXACT_FLOATS 9e15

#define HOUR ((SvWide)3600 * 1000000000)

static const char* const forms[] = {
    [SV_IS_LESS]             = "@0 < @1",
    [SV_IS_EQUAL]            = "@0 = @1",
    [SV_IS_GREATER]          = "@0 > @1",
    [SV_IS_LESS_OR_EQUAL]    = "@0 <= @1",
    [SV_IS_GREATER_OR_EQUAL] = "@0 >= @1",
};

const SvCypher* sv_relate(SvEmitter* e, const SvCypher* a, SvRelation relation, const SvCypher* b) {
  return sv_cypher_form(e->arena, SV_BINDS_TEST, forms[relation], (const SvCypher*[]){a, b}, 2);
}

/// The bound that `test` sets for `value` in `direction`, with or without equality; else NULL.
static const SvCypher* bound_of(const SvCypher* test, const SvCypher* value, SvRelation direction,
                                bool* inclusive) {
  *inclusive       = sv_cypher_part(test, forms[direction | SV_IS_EQUAL], 0) == value;
  const char* form = forms[*inclusive ? direction | SV_IS_EQUAL : direction];
  return sv_cypher_part(test, form, 0) == value ? sv_cypher_part(test, form, 1) : NULL;
}

const SvCypher* sv_range(SvEmitter* e, const SvCypher* value, const SvCypher* a,
                         const SvCypher* b) {
  static const char* const chains[2][2] = {{"@0 < @1 < @2", "@0 < @1 <= @2"},
                                           {"@0 <= @1 < @2", "@0 <= @1 <= @2"}};
  for (int swapped = 0; swapped < 2; ++swapped) {
    bool            from = false;
    bool            to   = false;
    const SvCypher* low  = bound_of(swapped ? b : a, value, SV_IS_GREATER, &from);
    const SvCypher* high = bound_of(swapped ? a : b, value, SV_IS_LESS, &to);
    if (low && high) {
      return sv_cypher_form(e->arena, SV_BINDS_TEST, chains[from][to],
                            (const SvCypher*[]){low, value, high}, 3);
    }
  }
  return sv_cypher_and(e->arena, a, b);
}

const SvCypher* sv_average_order(SvEmitter* e, const SvShape* average) {
  return SV_CYPHER(e->arena, "CASE @1 WHEN 0 THEN 0.0 ELSE toFloat(%0) / @1 END", average->parts[0],
                   average->parts[1]);
}

static const SvCypher* decline_constant(SvEmitter* e) {
  return sv_decline(e, "Cypher would compare with one of its constants in another way");
}

/// What a comparison gives for terms of different types.
static const SvCypher* mismatch(SvRelation relation) {
  return relation == SV_IS_EQUAL ? sv_cypher_false : sv_cypher_null;
}

/// A parameter that each number of `shape` compares with as it does with `number`, or NULL. Where
/// it can, it has their type, since an index returns the number that was sought.
static const SvCypher* number_parameter(SvEmitter* e, const SvShape* shape, SvNumber number,
                                        SvRelation relation) {
  const double real = sv_number_to_double(number);
  if (number.type == SV_XSD_FLOAT || !(fabs(real) < EXACT_FLOATS) ||
      (real == floor(real) &&
       sv_number_compare(number, sv_integer_number((int64_t)real)) != SV_EQUAL)) {
    return NULL;
  }
  if (real == 0 && sv_may_have(shape, SV_TRAIT_NEGATIVE_ZERO)) { // Cypher puts -0.0 before 0
    const bool below = relation == SV_IS_LESS || relation == SV_IS_GREATER_OR_EQUAL;
    return sv_cypher_parameter(e->arena, sv_float_value(below ? -0.0 : 0.0));
  }
  const bool is_integer = real == floor(real) && shape->types & SV_MAY_BE_INTEGER;
  return sv_cypher_parameter(e->arena, is_integer ? sv_integer_value((int64_t)real)
                                                  : sv_float_value(real + 0.0));
}

static const SvCypher* with_number(SvEmitter* e, const SvShape* shape, SvRelation relation,
                                   SvNumber number) {
  const SvCypher* value     = shape->parts[0];
  const SvCypher* parameter = number_parameter(e, shape, number, relation);
  if (!parameter) {
    return decline_constant(e);
  }
  const SvCypher* test = sv_relate(e, value, relation, parameter);
  if (relation != SV_IS_EQUAL) {
    if (relation & SV_IS_EQUAL) {
      sv_note_bound(e, sv_number_to_double(number), relation & SV_IS_LESS);
    }
    return test;
  }
  if (sv_number_is_true(number) || !sv_may_have(shape, SV_TRAIT_NEGATIVE_ZERO)) {
    ++e->number_tests;
    return test;
  }
  // An index keeps -0.0 apart from 0, so it is given only the range to seek.
  const SvCypher* range =
      SV_TEST(e->arena, "%0 <= @1 <= %2", sv_cypher_parameter(e->arena, sv_float_value(-0.0)),
              value, parameter);
  return sv_cypher_and(e->arena, range, SV_CYPHER(e->arena, "coalesce(%0)", test));
}

/// How the datetimes that are compared with an instant are written.
typedef enum { LOCAL, IN_UTC, IN_ANY_ZONE } Zones;

/// The first datetime at `instant` in Cypher's order, which among equal instants goes by offset.
static const SvCypher* date_time_at(SvEmitter* e, SvWide instant, Zones zones) {
  static const char* const offsets[] = {[LOCAL] = "", [IN_UTC] = "Z", [IN_ANY_ZONE] = "-18:00"};
  SvMoment                 moment    = {.kind = SV_MOMENT_DATE_TIME};
  SvXsdSpace               space;
  sv_moment_set_instant(&moment, zones == IN_ANY_ZONE ? instant - 18 * HOUR : instant);
  const SvText text =
      sv_arena_concat(e->arena, sv_moment_format(moment, &space), sv_text(offsets[zones]));
  return sv_cypher_parameter(
      e->arena, (SvValue){.type = zones == LOCAL ? SV_VALUE_LOCAL_DATE_TIME : SV_VALUE_DATE_TIME,
                          .text = text});
}

/// Compares with `instant` the datetimes that are `zoned`, or those that are not; not true of
/// others.
static const SvCypher* with_instant(SvEmitter* e, const SvShape* shape, SvRelation relation,
                                    SvWide instant, bool zoned) {
  const SvCypher* value = shape->parts[0];
  const Zones zones = !zoned ? LOCAL : sv_may_have(shape, SV_TRAIT_OFFSET) ? IN_ANY_ZONE : IN_UTC;
  if (!(shape->types & (zoned ? SV_MAY_BE_ZONED : SV_MAY_BE_LOCAL))) {
    return sv_cypher_false;
  }
  if (zones != IN_ANY_ZONE) {
    return sv_relate(e, value, relation, date_time_at(e, instant, zones));
  }
  const SvWide    from   = instant + !(relation & SV_IS_EQUAL);
  const SvWide    before = instant + !!(relation & SV_IS_EQUAL);
  const SvCypher* test   = sv_cypher_true;
  if (!(relation & SV_IS_LESS)) {
    test = sv_relate(e, value, SV_IS_GREATER_OR_EQUAL, date_time_at(e, from, zones));
  }
  if (!(relation & SV_IS_GREATER)) {
    test =
        sv_range(e, value, test, sv_relate(e, value, SV_IS_LESS, date_time_at(e, before, zones)));
  }
  return test;
}

static const SvCypher* with_date_time(SvEmitter* e, const SvShape* shape, SvRelation relation,
                                      SvMoment moment, SvStrictness strictness) {
  SvArena*        arena   = e->arena;
  const SvWide    instant = sv_moment_instant(moment);
  const SvCypher* test    = with_instant(e, shape, relation, instant, moment.zoned);
  const SvCypher* usual   = sv_is_usual_date_time(e, shape);
  const SvCypher* local   = sv_has_type(e, shape, SV_MAY_BE_LOCAL);
  if (strictness == SV_FOR_VALUE) {
    return sv_guard(e, moment.zoned ? usual : local, test);
  }
  if (relation != SV_IS_EQUAL) { // With and without an offset, only over 14 hours make an order
    const bool less = relation & SV_IS_LESS;
    test            = sv_cypher_or(arena, test,
                                   with_instant(e, shape, less ? SV_IS_LESS : SV_IS_GREATER,
                                                instant + (less ? -14 : 14) * HOUR, !moment.zoned));
  }
  return sv_may_have(shape, SV_TRAIT_ODD_OFFSET)
             ? sv_cypher_and(arena, test, sv_cypher_or(arena, usual, local))
             : test;
}

static bool has_four_digit_year(SvMoment moment) {
  return moment.year > 1 && moment.year < 9999;
}

static const SvCypher* with_moment(SvEmitter* e, const SvShape* shape, SvRelation relation,
                                   SvMoment moment, SvStrictness strictness) {
  SvXsdSpace space;
  if (moment.kind == SV_MOMENT_DATE_TIME && has_four_digit_year(moment)) {
    return with_date_time(e, shape, relation, moment, strictness);
  }
  if (moment.kind != SV_MOMENT_DATE || moment.zoned || !has_four_digit_year(moment)) {
    return decline_constant(e);
  }
  const SvText text = sv_arena_copy(e->arena, sv_moment_format(moment, &space));
  return sv_relate(e, shape->parts[0], relation,
                   sv_cypher_parameter(e->arena, (SvValue){.type = SV_VALUE_DATE, .text = text}));
}

static const SvCypher* with_value(SvEmitter* e, const SvShape* shape, SvRelation relation,
                                  const SvXsdValue* constant, SvStrictness strictness) {
  const SvCypher* value = shape->parts[0];
  switch (constant->kind) {
  case SV_XSD_KIND_STRING:
    if (shape->form.kind != SV_FORM_NATURAL ||
        (relation != SV_IS_EQUAL && sv_has_high_character(constant->string))) {
      return decline_constant(e);
    }
    return shape->types & SV_MAY_BE_STRING
               ? sv_relate(e, value, relation, sv_cypher_string(e->arena, constant->string))
               : mismatch(relation);
  case SV_XSD_KIND_BOOLEAN:
    return shape->types & SV_MAY_BE_BOOLEAN
               ? sv_relate(e, value, relation,
                           sv_cypher_parameter(e->arena, sv_boolean_value(constant->boolean)))
               : mismatch(relation);
  case SV_XSD_KIND_NUMBER:
    return shape->types & SV_MAY_BE_NUMBER ? with_number(e, shape, relation, constant->number)
                                           : mismatch(relation);
  case SV_XSD_KIND_MOMENT:
    return shape->types & SV_MAY_BE_OTHER
               ? with_moment(e, shape, relation, constant->moment, strictness)
               : mismatch(relation);
  default:
    return decline_constant(e);
  }
}

/// The datatypes of `sv:datatype` that are compared in Cypher, and the stored values for which that
/// is exact.
static const struct {
  const char* datatype;
  const char* fits;
  bool        as_text;
} retyped[] = {
    {SV_XSD "integer", "@0 IS :: INTEGER", false},
    {SV_XSD "long", "@0 IS :: INTEGER", false},
    {SV_XSD "int", "@0 IS :: INTEGER AND -2147483648 <= @0 <= 2147483647", false},
    {SV_XSD "decimal", "-9e15 < @0 < 9e15", false},
    {SV_XSD "double", "-9e15 < @0 < 9e15", false},
    {SV_XSD "gYear", "toStringOrNull(%0) =~ '[0-9]{4}'", true},
    {SV_XSD "date",
     "toStringOrNull(%0) =~ '[0-9]{4}-((0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])"
     "|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)"
     "|([0-9]{2}(0[48]|[2468][048]|[13579][26])|([02468][048]|[13579][26])00)-02-29'",
     true},
};

/// Whether `number` is a double, or has so few digits that a float tells it from its neighbours.
static bool is_short(SvNumber number, int most_scale) {
  return !sv_number_is_exact(number) ||
         (number.exact.scale <= most_scale && fabs((double)number.exact.digits) < 1e15);
}

static const SvCypher* with_retyped(SvEmitter* e, const SvShape* shape, SvRelation relation,
                                    const SvTerm* constant) {
  const SvXsdValue value = sv_xsd_value(constant);
  for (size_t i = 0; i < SV_COUNT(retyped); ++i) {
    if (!sv_text_is(shape->form.tag, retyped[i].datatype)) {
      continue;
    }
    const SvCypher* fits = sv_cypher_form(e->arena, SV_BINDS_AND, retyped[i].fits, shape->parts, 1);
    if (!retyped[i].as_text && value.kind == SV_XSD_KIND_NUMBER &&
        is_short(value.number, SV_DECIMAL_DIGITS)) {
      return sv_guard(e, fits, with_number(e, shape, relation, value.number));
    }
    if (retyped[i].as_text && value.kind == SV_XSD_KIND_MOMENT && !value.moment.zoned &&
        has_four_digit_year(value.moment) &&
        sv_text_equals(sv_term_datatype_iri(constant), shape->form.tag)) {
      const SvCypher* text = SV_CYPHER(e->arena, "toString(%0)", shape->parts[0]);
      return sv_guard(e, fits,
                      sv_relate(e, text, relation, sv_cypher_string(e->arena, constant->text)));
    }
  }
  return decline_constant(e);
}

bool sv_equals_only_itself(const SvTerm* constant) {
  const SvXsdKind kind = sv_xsd_kind(constant);
  return constant->kind != SV_TERM_TRIPLE &&
         (kind == SV_XSD_KIND_STRING || kind == SV_XSD_KIND_NONE);
}

/// Whether `=` with `constant` is never an error for a term of a known datatype.
static bool is_known(const SvTerm* constant) {
  return constant->kind != SV_TERM_LITERAL || constant->datatype == SV_RDF_LANG_STRING ||
         sv_xsd_value(constant).kind != SV_XSD_KIND_NONE;
}

static const SvCypher* literal_with(SvEmitter* e, const SvShape* shape, SvRelation relation,
                                    const SvTerm* constant, SvStrictness strictness) {
  const SvXsdValue value  = sv_xsd_value(constant);
  const bool       strict = strictness == SV_FOR_VALUE && relation == SV_IS_EQUAL;
  const bool       same   = relation == SV_IS_EQUAL && sv_equals_only_itself(constant);
  if (shape->form.kind == SV_FORM_DATATYPE && (strict || !same)) {
    return with_retyped(e, shape, relation, constant);
  }
  if (strict && !is_known(constant)) {
    return decline_constant(e);
  }
  const SvCypher* test = same ? sv_shape_among(e, shape, sv_only_term(constant, e->arena))
                              : with_value(e, shape, relation, &value, strictness);
  if (!strict || !(shape->types & SV_MAY_BE_OTHER)) {
    return test;
  }
  // Other values may have a datatype that SPARQL does not know, and then `=` is an error.
  const SvCypher* known = sv_has_type(
      e, shape, SV_MAY_BE_STRING | SV_MAY_BE_NUMBER | SV_MAY_BE_BOOLEAN | SV_MAY_BE_DATE);
  if (value.kind == SV_XSD_KIND_MOMENT && value.moment.kind == SV_MOMENT_DATE_TIME) {
    return test; // It has a guard of its own
  }
  return sv_guard(e, known, test);
}

const SvCypher* sv_compare_with(SvEmitter* e, const SvShape* shape, SvRelation relation,
                                const SvTerm* constant, SvStrictness strictness) {
  if (constant->kind == SV_TERM_TRIPLE) {
    return decline_constant(e);
  }
  if (shape->kind == SV_SHAPE_AVERAGE) {
    const SvXsdValue value = sv_xsd_value(constant);
    const bool       exact = value.kind == SV_XSD_KIND_NUMBER && sv_number_is_exact(value.number) &&
                       is_short(value.number, 3);
    const SvShape order = sv_value_shape(sv_average_order(e, shape), SV_MAY_BE_FLOAT);
    return exact ? with_number(e, &order, relation, value.number) : decline_constant(e);
  }
  if (constant->kind != SV_TERM_LITERAL) {
    return relation == SV_IS_EQUAL ? sv_shape_among(e, shape, sv_only_term(constant, e->arena))
                                   : decline_constant(e);
  }
  return shape->kind == SV_SHAPE_VALUE ? literal_with(e, shape, relation, constant, strictness)
                                       : mismatch(relation);
}
