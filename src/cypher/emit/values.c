#include "cypher/emit/values.h"

#include "cypher/emit/nodes.h"
#include "lpg2rdf/values.h"

#include <math.h>

/// A datetime without the name of its zone, which its term does not have.
#define WITHOUT_ZONE "datetime({datetime: @0, timezone: @0.offset})"

SvValueList sv_values_of(SvEmitter* t, SvTermList terms, SvValueForm form) {
  SvValueList values = {0};
  for (size_t i = 0; i < terms.count; ++i) {
    const SvValueList found = sv_term_to_values(terms.items[i], form, t->arena);
    for (size_t k = 0; k < found.count; ++k) {
      SV_APPEND(t->arena, &values, found.items[k]);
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

static unsigned type_flag(const SvValue* value) {
  static const unsigned flags[SV_VALUE_OTHER + 1] = {
      [SV_VALUE_STRING]  = SV_MAY_BE_STRING,
      [SV_VALUE_BOOLEAN] = SV_MAY_BE_BOOLEAN,
      [SV_VALUE_INTEGER] = SV_MAY_BE_INTEGER,
      [SV_VALUE_FLOAT]   = SV_MAY_BE_FLOAT,
  };
  return flags[value->type] ? flags[value->type] : SV_MAY_BE_OTHER;
}

static Groups group(SvValueList values, unsigned types, SvArena* arena) {
  Groups groups = {0};
  for (size_t i = 0; i < values.count; ++i) {
    const SvValue value = values.items[i];
    if (!(type_flag(&value) & types)) {
      continue;
    }
    if (value.type == SV_VALUE_BYTES || value.type == SV_VALUE_OTHER) {
      groups.unknown = true;
    } else if (value.type == SV_VALUE_FLOAT && (isnan(value.real) || value.real == 0)) {
      SV_APPEND(arena, &groups.odd_floats, odd_float_text(value.real));
    } else {
      SvValueList* list = value.type == SV_VALUE_INTEGER     ? &groups.integers
                          : value.type == SV_VALUE_FLOAT     ? &groups.floats
                          : value.type == SV_VALUE_DATE_TIME ? &groups.date_times
                                                             : &groups.plain;
      SV_APPEND(arena, list, value);
    }
  }
  return groups;
}

/// `test`, but false unless the form `is_typed` holds of `value`.
static const SvCypher* if_typed(SvEmitter* t, const SvCypher* is_typed, const SvCypher* test) {
  return test == sv_cypher_false
             ? test
             : SV_CYPHER(t->arena, "CASE WHEN %0 THEN %1 ELSE false END", is_typed, test);
}

const SvCypher* sv_value_among(SvEmitter* t, const SvShape* shape, SvValueList values) {
  SvArena*        arena  = t->arena;
  const SvCypher* value  = shape->parts[0];
  const Groups    groups = group(values, shape->types, arena);
  if (groups.unknown) {
    return sv_decline(t, "Cypher cannot test for the type of a constant");
  }
  const SvCypher* is_float = SV_TEST(arena, "@0 IS :: FLOAT", value);
  const SvCypher* tests[]  = {
       sv_one_of(t, value, groups.plain),
       sv_cypher_and(arena, sv_one_of(t, value, groups.integers),
                     SV_TEST(arena, "@0 IS :: INTEGER", value)),
       sv_cypher_and(arena, sv_one_of(t, value, groups.floats), is_float),
       if_typed(t, is_float,
                sv_one_of(t, SV_CYPHER(arena, "toString(%0)", value), groups.odd_floats)),
       if_typed(t, SV_TEST(arena, "@0 IS :: ZONED DATETIME NOT NULL", value),
                sv_one_of(t, SV_CYPHER(arena, WITHOUT_ZONE, value), groups.date_times)),
  };
  const SvCypher* any = sv_cypher_false;
  for (size_t i = 0; i < SV_COUNT(tests); ++i) {
    any = sv_cypher_or(arena, any, tests[i]);
  }
  return any;
}

/// Whether Cypher's equality, among values of `shape` and any other, is that of terms.
static bool is_plain(const SvShape* shape) {
  return sv_is_only(shape, SV_MAY_BE_STRING | SV_MAY_BE_BOOLEAN);
}

static const SvCypher* decline_datatype(SvEmitter* t) {
  return sv_decline(t, "under sv:datatype, values that Cypher tells apart may be one term");
}

const SvCypher* sv_same_value(SvEmitter* t, const SvShape* a, const SvShape* b) {
  if (a->form.kind == SV_FORM_DATATYPE) {
    return decline_datatype(t);
  }
  if (is_plain(a) || is_plain(b)) {
    return SV_TEST(t->arena, "@0 = @1", a->parts[0], b->parts[0]);
  }
  return SV_CYPHER(t->arena,
                   "CASE WHEN NOT @0 IS :: INTEGER | FLOAT | ZONED DATETIME THEN @0 = @1\n"
                   "    WHEN valueType(%0) <> valueType(%1) THEN false\n"
                   "    ELSE split(toString(%0), '[')[0] = split(toString(%1), '[')[0] END",
                   a->parts[0], b->parts[0]);
}

SvCypherList sv_value_identity(SvEmitter* t, const SvShape* shape) {
  SvArena*        arena    = t->arena;
  const SvCypher* value    = shape->parts[0];
  SvCypherList    identity = {0};
  if (shape->form.kind == SV_FORM_DATATYPE) {
    decline_datatype(t);
  }
  SV_APPEND(arena, &identity,
            !shape->plain && shape->types & SV_MAY_BE_OTHER
                ? SV_CYPHER(arena,
                            "CASE WHEN @0 IS :: ZONED DATETIME NOT NULL\n"
                            "    THEN " WITHOUT_ZONE " ELSE %0 END",
                            value)
                : value);
  if (!shape->plain && shape->types & SV_MAY_BE_FLOAT) {
    // This tells 1.0 from 1, and -0.0 from 0.0. Beside other keys, DISTINCT takes no two NaNs for
    // one.
    SV_APPEND(arena, &identity,
              SV_CYPHER(arena,
                        "CASE WHEN NOT @0 IS :: FLOAT NOT NULL THEN null WHEN isNaN(%0) THEN %1 "
                        "ELSE 1.0 / @0 > 0 END",
                        value, sv_give_up(t)));
  }
  return identity;
}

const SvCypher* sv_is_usual_date_time(SvEmitter* t, const SvCypher* value) {
  return if_typed(t, SV_TEST(t->arena, "@0 IS :: ZONED DATETIME NOT NULL", value),
                  SV_FORM(t->arena, SV_BINDS_AND,
                          "@0.offsetSeconds % 60 = 0 AND abs(@0.offsetMinutes) <= 840", value));
}

const SvCypher* sv_in_utc(SvEmitter* t, const SvCypher* value) {
  return SV_CYPHER(t->arena, "datetime({datetime: %0, timezone: 'Z'})", value);
}

const SvCypher* sv_value_order(SvEmitter* t, const SvShape* shape) {
  SvArena*        arena = t->arena;
  const SvCypher* value = shape->parts[0];
  if (shape->form.kind == SV_FORM_IRI || shape->form.kind == SV_FORM_DATATYPE) {
    return sv_decline(t, "values under sv:datatype or sv:valueIsIRI have an order of their own");
  }
  SvChoice choice = {0};
  if (shape->form.kind == SV_FORM_LANGUAGE) { // Such strings do not sort among plain values
    return sv_guard(t, SV_TEST(arena, "@0 IS :: STRING", value), value);
  }
  if (shape->plain || shape->sorted || !(shape->types & (SV_MAY_BE_FLOAT | SV_MAY_BE_OTHER))) {
    return value;
  }
  if (shape->types & SV_MAY_BE_OTHER) { // Most values are spared the slower test for several types
    sv_choice_add(arena, &choice, SV_TEST(arena, "@0 IS :: STRING", value), value);
  }
  // Adding 0.0 makes 0.0 of -0.0, which Cypher would put first.
  sv_choice_add(arena, &choice, SV_TEST(arena, "@0 IS :: FLOAT", value),
                SV_SUM(arena, "@0 + 0.0", value));
  sv_choice_add(arena, &choice,
                shape->types & SV_MAY_BE_OTHER
                    ? SV_TEST(arena, "@0 IS :: INTEGER | BOOLEAN | DATE", value)
                    : sv_cypher_true,
                value);
  if (!choice.otherwise) {
    const SvCypher* local = SV_TEST(arena, "@0 IS :: LOCAL DATETIME", value);
    sv_choice_add(arena, &choice, sv_cypher_or(arena, local, sv_is_usual_date_time(t, value)),
                  sv_in_utc(t, value));
    choice.otherwise = sv_give_up(t);
  }
  return sv_choice_end(arena, choice);
}
