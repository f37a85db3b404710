#include "cypher/emit/properties.h"

#include "cypher/emit/nodes.h"
#include "cypher/emit/values.h"

#include <math.h>

SvProperty sv_dynamic_property(SvEmitter* e, const SvCypher* owner, const SvCypher* key) {
  const SvCypher* value = SV_CYPHER(e->arena, "@0[%1]", owner, key);
  return (SvProperty){{0}, value, value};
}

SvProperty sv_property(SvEmitter* e, const SvCypher* owner, SvText key) {
  const SvCypher* value =
      SV_CYPHER(e->arena, SV_CYPHER_LOOKUP, owner, sv_cypher_name(e->arena, key));
  if (!sv_text_list_has(&e->uncached, key)) {
    return (SvProperty){key, value, value};
  }
  return (SvProperty){key, value,
                      sv_dynamic_property(e, owner, sv_cypher_string(e->arena, key)).stored};
}

void sv_note_seek(SvEmitter* e, SvProperty property, size_t before) {
  if (e->number_tests > before && property.key.length &&
      !sv_text_list_has(&e->uncached, property.key)) {
    e->uncached.capacity = 0; // A trial copy of the translator shares the list
    SV_APPEND(e->arena, &e->uncached, property.key);
  }
}

struct SvNumberBound {
  const SvNumberBound* earlier;
  double               number;
  bool                 is_upper;
};

void sv_note_bound(SvEmitter* e, double number, bool is_upper) {
  for (const SvNumberBound* other = e->number_bounds; other; other = other->earlier) {
    e->number_tests += other->is_upper != is_upper && other->number == number;
  }
  SvNumberBound* bound = SV_NEW(e->arena, SvNumberBound);
  *bound               = (SvNumberBound){e->number_bounds, number, is_upper};
  e->number_bounds     = bound;
}

const SvCypher* sv_elements(SvEmitter* e, const SvCypher* property, bool distinct) {
  SvArena* arena = e->arena;
  if (!distinct) {
    return SV_CYPHER(arena,
                     "CASE WHEN %0 >= [] AND valueType(%0) STARTS WITH 'LIST<INTEGER'\n"
                     "    AND all(item IN %0 WHERE -128 <= item <= 127) THEN %1 ELSE %0 END",
                     property, sv_give_up(e, SV_DOUBT_RARE));
  }
  // The text tells 0.0 from -0.0, and stands in for NaN. Nothing cheap makes one of two datetimes
  // that differ only in the name of their zone, so lists of datetimes give up too.
  return SV_CYPHER(
      arena,
      "CASE WHEN NOT %0 IS :: LIST<ANY> NOT NULL THEN %0\n"
      "    WHEN valueType(%0) =~ 'LIST<(INTEGER|ZONED DATE).*'\n"
      "      AND isEmpty([item IN %0 WHERE item < -128 OR item > 127]) THEN %1\n"
      "    ELSE COLLECT { UNWIND %0 AS item WITH DISTINCT toString(item) AS text,\n"
      "      CASE WHEN item = item THEN item END AS item RETURN coalesce(item, NaN) } END",
      property, sv_give_up(e, SV_DOUBT_RARE));
}

/// Every list is at least `[]`, but an index orders the lists of each type apart, and `[]` is among
/// those of strings. So each other type needs its own least list; a type without one has no seek.
static const struct {
  unsigned    types;
  const char* test;
} least_lists[] = {
    {1U << SV_VALUE_INTEGER | 1U << SV_VALUE_FLOAT, "%0 >= %1"},
    {1U << SV_VALUE_BOOLEAN, "%0 >= [false]"},
    {1U << SV_VALUE_DATE, "%0 >= [date('-999999999-01-01')]"},
    {1U << SV_VALUE_TIME, "%0 >= [time('00:00+18:00')]"},
    {1U << SV_VALUE_LOCAL_TIME, "%0 >= [localtime('00:00')]"},
    {1U << SV_VALUE_DATE_TIME, "%0 >= [datetime('-999999999-01-01T00:00+18:00')]"},
    {1U << SV_VALUE_LOCAL_DATE_TIME, "%0 >= [localdatetime('-999999999-01-01T00:00')]"},
    {1U << SV_VALUE_DURATION | 1U << SV_VALUE_POINT, "%0 IS :: LIST<ANY> NOT NULL"},
};

const SvCypher* sv_or_list(SvEmitter* e, SvProperty property, const SvCypher* test, unsigned also) {
  SvArena*             arena        = e->arena;
  static const SvValue least_number = {.type = SV_VALUE_FLOAT, .real = -INFINITY};
  // Neo4j would build the list `[-Infinity]` anew for each row.
  const SvCypher* parts[] = {property.indexed,
                             sv_cypher_parameter(arena, sv_list_value(&least_number, 1))};
  const unsigned  types   = sv_cypher_parameter_types(test) | also;
  test                    = sv_cypher_or(arena, test, SV_TEST(arena, "%0 >= []", property.indexed));
  for (size_t i = 0; i < SV_COUNT(least_lists) && property.key.length; ++i) {
    if (types & least_lists[i].types) {
      test = sv_cypher_or(arena, test,
                          sv_cypher_form(arena, SV_BINDS_TEST, least_lists[i].test, parts, 2));
    }
  }
  return test;
}

/// Whether an index finds all that gives the same term as `value` by looking for `value` among
/// others.
static bool is_seekable(const SvValue* value) {
  if (value->type == SV_VALUE_FLOAT) {
    return !isnan(value->real) && (value->real != 0 || !signbit(value->real));
  }
  return value->type != SV_VALUE_DATE_TIME && value->type != SV_VALUE_BYTES &&
         value->type != SV_VALUE_OTHER;
}

const SvCypher* sv_property_seek(SvEmitter* e, SvProperty property, SvValueList values) {
  SvArena*     arena  = e->arena;
  const size_t before = e->number_tests;
  if (!values.count) {
    return sv_cypher_false;
  }
  if (values.count == 1 && values.items[0].type == SV_VALUE_DATE_TIME) {
    // The same time in a named zone comes after it, and before the next second.
    const SvCypher* time = sv_cypher_parameter(arena, values.items[0]);
    return sv_or_list(
        e, property, SV_TEST(arena, "%1 <= %0 < %1 + duration('PT1S')", property.indexed, time), 0);
  }
  for (size_t i = 0; i < values.count; ++i) {
    if (!is_seekable(&values.items[i])) {
      return SV_TEST(arena, "%0 IS NOT NULL", property.indexed);
    }
  }
  const SvCypher* test = sv_one_of(e, property.indexed, values);
  sv_note_seek(e, property, before);
  return sv_or_list(e, property, test, 0);
}

static bool may_be_in_bytes(const SvValue* value) {
  return value->type == SV_VALUE_INTEGER && value->integer >= INT8_MIN &&
         value->integer <= INT8_MAX;
}

const SvCypher* sv_property_has(SvEmitter* e, SvProperty property, SvValueList values) {
  SvArena*        arena = e->arena;
  const SvCypher* seek  = sv_property_seek(e, property, values);
  if (seek == sv_cypher_false) {
    return seek;
  }
  const SvValueType only = values.count == 1 ? values.items[0].type : SV_VALUE_NULL;
  if (only == SV_VALUE_STRING || only == SV_VALUE_BOOLEAN || only == SV_VALUE_DATE) {
    const SvCypher* value = sv_cypher_parameter(arena, values.items[0]);
    return sv_cypher_and(arena, seek, SV_TEST(arena, "%0 IN [] + %1", value, property.stored));
  }
  bool guarded = false;
  for (size_t i = 0; i < values.count; ++i) {
    guarded |= may_be_in_bytes(&values.items[i]);
  }
  const SvShape   item = sv_value_shape(sv_cypher_word(arena, "item"), SV_MAY_BE_ANY);
  const SvCypher* test = sv_value_among(e, &item, values);
  const SvCypher* list = guarded ? sv_elements(e, property.stored, false) : property.stored;
  // Without an index, Neo4j would make the slower test first.
  const SvCypher* has = SV_CYPHER(arena, "CASE WHEN %0\n    THEN any(item IN [] + %1 WHERE %2) END",
                                  seek, list, test);
  return property.key.length ? sv_cypher_and(arena, seek, has) : has;
}
