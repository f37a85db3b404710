#include "cypher/emit/values.h"

#include "cypher/emit/nodes.h"
#include "lpg2rdf/values.h"

#include <math.h>

/// A datetime without the name of its zone, which its term does not have.
#define WITHOUT_ZONE "datetime({datetime: @0, timezone: @0.offset})"

SvValueList sv_values_of(SvEmitter* e, SvTermList terms, SvValueForm form) {
  SvValueList values = {0};
  for (size_t i = 0; i < terms.count; ++i) {
    const SvValueList found = sv_term_to_values(terms.items[i], form, e->arena);
    for (size_t k = 0; k < found.count; ++k) {
      SV_APPEND(e->arena, &values, found.items[k]);
    }
  }
  return values;
}

/// Values, by the test that tells whether another gives the same term.
typedef struct {
  SvValueList plain; ///< Cypher's equality is right
  SvValueList integers;
  SvValueList floats;
  SvValueList odd_floats; ///< Zeros and NaN, as the strings that Cypher makes of them
  SvValueList date_times;

  bool unknown; ///< Some value is a byte array, or of a type that cannot be a parameter
} Groups;

static SvValue odd_float_text(double real) {
  return sv_string_value(sv_text(isnan(real) ? "NaN" : signbit(real) ? "-0.0" : "0.0"));
}

static Groups group(SvValueList values, const SvShape* shape, SvArena* arena) {
  Groups groups = {0};
  for (size_t i = 0; i < values.count; ++i) {
    const SvValue value = values.items[i];
    if (!(sv_types_of(1U << value.type) & shape->types)) {
      continue;
    }
    if (value.type == SV_VALUE_BYTES || value.type == SV_VALUE_OTHER) {
      groups.unknown = true;
    } else if (value.type == SV_VALUE_FLOAT && (isnan(value.real) || value.real == 0)) {
      SV_APPEND(arena, &groups.odd_floats, odd_float_text(value.real));
    } else {
      SvValueList* list = value.type == SV_VALUE_INTEGER ? &groups.integers
                          : value.type == SV_VALUE_FLOAT ? &groups.floats
                          : value.type == SV_VALUE_DATE_TIME && sv_may_have(shape, SV_TRAIT_OFFSET)
                              ? &groups.date_times
                              : &groups.plain;
      SV_APPEND(arena, list, value);
    }
  }
  return groups;
}

/// Unlike sv_has_type(), this is false for null wherever it is not a constant.
static const SvCypher* is_zoned(SvEmitter* e, const SvShape* shape) {
  const SvCypher* test = sv_has_type(e, shape, SV_MAY_BE_ZONED);
  return sv_cypher_is_leaf(test) ? test : SV_TEST(e->arena, "%0 NOT NULL", test);
}

/// `test`, but false unless the form `is_typed` holds of `value`.
static const SvCypher* if_typed(SvEmitter* e, const SvCypher* is_typed, const SvCypher* test) {
  if (is_typed == sv_cypher_false) {
    return is_typed;
  }
  return test == sv_cypher_false || is_typed == sv_cypher_true
             ? test
             : SV_CYPHER(e->arena, "CASE WHEN %0 THEN %1 ELSE false END", is_typed, test);
}

const SvCypher* sv_value_among(SvEmitter* e, const SvShape* shape, SvValueList values) {
  SvArena*        arena  = e->arena;
  const SvCypher* value  = shape->parts[0];
  const Groups    groups = group(values, shape, arena);
  if (groups.unknown) {
    return sv_decline(e, "Cypher cannot test for the type of a constant");
  }
  // Only another number is equal to a number.
  const bool      is_mixed = (shape->types & SV_MAY_BE_NUMBER) == SV_MAY_BE_NUMBER;
  const SvCypher* is_float = sv_has_type(e, shape, SV_MAY_BE_FLOAT);
  const SvCypher* tests[]  = {
       sv_one_of(e, value, groups.plain),
       sv_cypher_and(arena, sv_one_of(e, value, groups.integers),
                    is_mixed ? sv_has_type(e, shape, SV_MAY_BE_INTEGER) : sv_cypher_true),
       sv_cypher_and(arena, sv_one_of(e, value, groups.floats),
                    is_mixed ? is_float : sv_cypher_true),
       if_typed(e, is_float,
                sv_one_of(e, SV_CYPHER(arena, "toString(%0)", value), groups.odd_floats)),
       if_typed(e, is_zoned(e, shape),
                sv_one_of(e, SV_CYPHER(arena, WITHOUT_ZONE, value), groups.date_times)),
  };
  const SvCypher* any = sv_cypher_false;
  for (size_t i = 0; i < SV_COUNT(tests); ++i) {
    any = sv_cypher_or(arena, any, tests[i]);
  }
  return any;
}

/// Whether Cypher's equality between the values of two shapes is that of their terms.
static bool have_plain_equality(const SvShape* a, const SvShape* b) {
  const unsigned either          = a->types | b->types;
  const bool     has_numbers     = a->types & SV_MAY_BE_NUMBER && b->types & SV_MAY_BE_NUMBER;
  const bool     has_named_zones = a->types & b->types & SV_MAY_BE_ZONED &&
                               (sv_may_have(a, SV_TRAIT_OFFSET) || sv_may_have(b, SV_TRAIT_OFFSET));
  return !(has_numbers && either & SV_MAY_BE_FLOAT) && !has_named_zones;
}

static const SvCypher* decline_datatype(SvEmitter* e) {
  return sv_decline(e, "under sv:datatype, values that Cypher tells apart may be one term");
}

const SvCypher* sv_same_value(SvEmitter* e, const SvShape* a, const SvShape* b) {
  if (a->form.kind == SV_FORM_DATATYPE) {
    return decline_datatype(e);
  }
  if (have_plain_equality(a, b)) {
    return SV_TEST(e->arena, "@0 = @1", a->parts[0], b->parts[0]);
  }
  return SV_CYPHER(e->arena,
                   "CASE WHEN NOT @0 IS :: INTEGER | FLOAT | ZONED DATETIME THEN @0 = @1\n"
                   "    WHEN valueType(%0) <> valueType(%1) THEN false\n"
                   "    ELSE split(toString(%0), '[')[0] = split(toString(%1), '[')[0] END",
                   a->parts[0], b->parts[0]);
}

bool sv_needs_sign(const SvShape* shape) {
  return !shape->plain && shape->types & SV_MAY_BE_FLOAT &&
         (shape->types & SV_MAY_BE_INTEGER ||
          sv_may_have(shape, SV_TRAIT_NAN | SV_TRAIT_NEGATIVE_ZERO));
}

SvCypherList sv_value_identity(SvEmitter* e, const SvShape* shape) {
  SvArena*        arena    = e->arena;
  const SvCypher* value    = shape->parts[0];
  SvCypherList    identity = {0};
  if (shape->form.kind == SV_FORM_DATATYPE) {
    decline_datatype(e);
  }
  SV_APPEND(arena, &identity,
            !shape->plain && sv_may_have(shape, SV_TRAIT_OFFSET)
                ? SV_CYPHER(arena,
                            "CASE WHEN @0 IS :: ZONED DATETIME NOT NULL\n"
                            "    THEN " WITHOUT_ZONE " ELSE %0 END",
                            value)
                : value);
  if (sv_needs_sign(shape)) {
    // This tells 1.0 from 1, and -0.0 from 0.0. Beside other keys, DISTINCT takes no two NaNs for
    // one.
    SV_APPEND(arena, &identity,
              SV_CYPHER(arena,
                        "CASE WHEN NOT @0 IS :: FLOAT NOT NULL THEN null WHEN isNaN(%0) THEN %1 "
                        "ELSE 1.0 / @0 > 0 END",
                        value, sv_give_up(e, SV_DOUBT_RARE)));
  }
  return identity;
}

const SvCypher* sv_is_usual_date_time(SvEmitter* e, const SvShape* shape) {
  if (!sv_may_have(shape, SV_TRAIT_ODD_OFFSET)) {
    return is_zoned(e, shape);
  }
  return if_typed(
      e, is_zoned(e, shape),
      SV_FORM(e->arena, SV_BINDS_AND,
              "coalesce(@0.offsetSeconds % 60 = 0 AND abs(@0.offsetMinutes) <= 840, true)",
              shape->parts[0]));
}

const SvCypher* sv_in_utc(SvEmitter* e, const SvShape* shape) {
  if (!(shape->types & SV_MAY_BE_LOCAL) && !sv_may_have(shape, SV_TRAIT_OFFSET)) {
    return shape->parts[0];
  }
  return SV_CYPHER(e->arena, "datetime({datetime: %0, timezone: 'Z'})", shape->parts[0]);
}

bool sv_has_high_character(SvText text) {
  for (size_t i = 0; i < text.length; ++i) {
    if ((unsigned char)text.data[i] >= 0xEE) { // The first byte of U+E000 and of all above it
      return true;
    }
  }
  return false;
}

const SvCypher* sv_lacks_high_characters(SvEmitter* e, const SvCypher* value) {
  return SV_CYPHER(e->arena, "coalesce(@0 =~ %1, true)", value,
                   sv_cypher_string(e->arena, SV_TEXT("[^\\x{E000}-\\x{10FFFF}]*+")));
}

/// The key for the strings of `shape`.
static const SvCypher* string_order(SvEmitter* e, const SvShape* shape) {
  const SvCypher* value = shape->parts[0];
  return shape->by_code_point || !sv_may_have(shape, SV_TRAIT_ASTRAL)
             ? value
             : sv_guard(e, sv_lacks_high_characters(e, value), value);
}

const SvCypher* sv_value_order(SvEmitter* e, const SvShape* shape) {
  const unsigned  as_they_are = SV_MAY_BE_INTEGER | SV_MAY_BE_BOOLEAN | SV_MAY_BE_DATE;
  SvArena*        arena       = e->arena;
  const SvCypher* value       = shape->parts[0];
  if (shape->form.kind == SV_FORM_IRI || shape->form.kind == SV_FORM_DATATYPE) {
    return sv_decline(e, "values under sv:datatype or sv:valueIsIRI have an order of their own");
  }
  if (shape->form.kind == SV_FORM_LANGUAGE) { // Such strings do not sort among plain values
    return sv_guard(e, sv_has_type(e, shape, SV_MAY_BE_STRING), string_order(e, shape));
  }
  const bool has_zero = sv_may_have(shape, SV_TRAIT_NEGATIVE_ZERO);
  if (shape->plain || shape->sorted || sv_is_only(shape, SV_MAY_BE_LOCAL) ||
      (!has_zero && sv_is_only(shape, as_they_are | SV_MAY_BE_STRING | SV_MAY_BE_FLOAT))) {
    return string_order(e, shape);
  }
  // Most values are strings, which are spared the slower test for several types. Adding 0.0 makes
  // 0.0 of -0.0, which Cypher would put first.
  const struct {
    unsigned        types;
    const SvCypher* key;
  } keys[] = {
      {SV_MAY_BE_STRING, string_order(e, shape)},
      {SV_MAY_BE_FLOAT, has_zero ? SV_SUM(arena, "@0 + 0.0", value) : value},
      {as_they_are, value},
  };
  SvShape  rest   = *shape;
  SvChoice choice = {0};
  for (size_t i = 0; i < SV_COUNT(keys); ++i) {
    sv_choice_add(arena, &choice, sv_has_type(e, &rest, keys[i].types), keys[i].key);
    rest.types &= ~keys[i].types;
  }
  if (!choice.branches.count && !choice.otherwise && sv_in_utc(e, &rest) != value) {
    sv_choice_add(arena, &choice, SV_TEST(arena, "@0 IS NULL", value), sv_cypher_null);
  }
  sv_choice_add(
      arena, &choice,
      sv_cypher_or(arena, sv_has_type(e, &rest, SV_MAY_BE_LOCAL), sv_is_usual_date_time(e, &rest)),
      sv_in_utc(e, &rest));
  choice.otherwise = choice.otherwise ? choice.otherwise : sv_give_up(e, SV_DOUBT_RARE);
  return sv_choice_end(arena, choice);
}
