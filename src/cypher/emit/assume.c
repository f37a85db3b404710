#include "cypher/emit/assume.h"

#include "cypher/emit/names.h"
#include "cypher/emit/nodes.h"
#include "cypher/emit/values.h"

const SvCypher* sv_assume_single(SvEmitter* e, const SvCypher* property) {
  return SV_CYPHER(e->arena, "CASE WHEN @0 >= [] THEN %1 ELSE %0 END", property,
                   sv_give_up(e, SV_DOUBT_USUAL));
}

bool sv_may_assume_type(const SvEmitter* e, const SvKeySurvey* values) {
  return values->types && !(values->traits & SV_TRAIT_LIST) &&
         !(sv_types_of(values->types) & SV_MAY_BE_RARE) && sv_may_doubt(e, SV_DOUBT_TYPES);
}

SvShape sv_assumed_shape(SvShape shape, const SvKeySurvey* values) {
  shape.types         = sv_types_of(values->types);
  shape.by_code_point = true;
  if (shape.types == SV_MAY_BE_ZONED && !(values->traits & SV_TRAIT_OFFSET)) {
    shape.never = SV_TRAIT_OFFSET | SV_TRAIT_ODD_OFFSET;
  }
  return shape;
}

const SvCypher* sv_assume_type(SvEmitter* e, const SvShape* shape, const SvCypher* result) {
  const SvShape   any      = sv_value_shape(shape->parts[0], SV_MAY_BE_ANY);
  const SvCypher* has_type = sv_has_type(e, &any, shape->types);
  const SvCypher* give_up  = sv_give_up(e, SV_DOUBT_TYPES);
  if (!(shape->never & SV_TRAIT_OFFSET)) {
    return SV_CYPHER(e->arena, "CASE WHEN %0 THEN %1 ELSE %2 END", has_type, result, give_up);
  }
  return SV_CYPHER(e->arena,
                   "CASE WHEN %0 AND @3.timezone = 'Z' THEN %1\n"
                   "    WHEN @3 IS NOT NULL THEN %2 END",
                   has_type, result, give_up, shape->parts[0]);
}

/// The last branches of a CASE. A subquery with DISTINCT would take longer to plan than all the
/// rest.
static const SvCypher* short_strings(SvEmitter* e, const SvCypher* list, bool is_compared) {
  SvArena*        arena = e->arena;
  const SvCypher* usual = SV_FORM(
      arena, SV_BINDS_AND, "valueType(%0) =~ 'LIST<(STRING|NOTHING).*' AND size(%0) <= 200", list);
  if (is_compared) {
    usual = sv_cypher_and(arena, usual,
                          SV_CYPHER(arena, "all(item IN %0 WHERE %1)", list,
                                    sv_lacks_high_characters(e, sv_cypher_word(arena, "item"))));
  }
  return SV_CYPHER(
      arena,
      "WHEN %1\n"
      "    THEN [item IN range(0, size(%0) - 1) WHERE NOT %0[item] IN %0[..item] | %0[item]]\n"
      "    ELSE %2",
      list, usual, sv_give_up(e, SV_DOUBT_USUAL));
}

const SvCypher* sv_assume_elements(SvEmitter* e, const SvCypher* property, bool is_compared) {
  return SV_CYPHER(e->arena, "CASE WHEN NOT coalesce(@0 >= [], false) THEN %0\n    %1 END",
                   property, short_strings(e, property, is_compared));
}

// Neo4j tests for one type four times as fast as for one of several.
const SvCypher* sv_assume_plain_elements(SvEmitter* e, const SvCypher* property, bool is_compared) {
  return SV_CYPHER(
      e->arena,
      "CASE WHEN @0 IS :: STRING THEN %0 WHEN @0 IS :: INTEGER | BOOLEAN | DATE THEN %0\n"
      "    %1 END",
      property, short_strings(e, property, is_compared));
}

static const SvCypher* named(SvArena* arena, const char* variable, SvTextList names,
                             const char* separator) {
  return sv_with_names(arena, sv_cypher_word(arena, variable), names, separator);
}

// Cypher sorts by type first: lists, points, the temporal types one by one, strings, booleans and
// numbers. So the least value shows whether there are others than the last three, and if it is
// temporal, the greatest shows whether all have its type.
void sv_assume_sorted(SvEmitter* e, SvTextList labels, SvText key) {
  SvArena*        arena = e->arena;
  const SvCypher* sorted =
      SV_CYPHER(arena, "MATCH (%0) WHERE n.%1 IS NOT NULL RETURN n.%1 AS v ORDER BY v",
                named(arena, "n", labels, "&"), sv_cypher_name(arena, key));
  sv_check_first(
      e,
      SV_CYPHER(arena,
                "all(least IN COLLECT { %0 LIMIT 1 }\n"
                "    WHERE CASE WHEN least IS :: DATE | LOCAL DATETIME | ZONED DATETIME\n"
                "      THEN valueType(least) = valueType(COLLECT { %0 DESC LIMIT 1 }[0])\n"
                "      ELSE least IS :: STRING | BOOLEAN | INTEGER | FLOAT END)",
                sorted),
      SV_DOUBT_ORDER);
}

const SvCypher* sv_assume_no_near_tie(SvEmitter* e, const SvCypher* value) {
  return SV_CYPHER(e->arena,
                   "CASE WHEN @0 IS :: FLOAT AND @0 = 0 AND toString(%0) = '-0.0' THEN %1\n"
                   "    WHEN @0 IS :: ZONED DATETIME NOT NULL AND NOT toString(%0) ENDS WITH 'Z' "
                   "THEN %1 ELSE true END",
                   value, sv_give_up(e, SV_DOUBT_ORDER));
}

void sv_assume_no_parallel_edges(SvEmitter* e, SvTextList source, SvTextList types,
                                 SvTextList target) {
  SvArena* arena = e->arena;
  sv_check_first(e,
                 SV_FORM(arena, SV_BINDS_NOT,
                         "NOT EXISTS { MATCH (%0)-[%1]->(%2)\n"
                         "    WITH a, count(*) AS edges, count(DISTINCT b) AS ends "
                         "WHERE edges > ends RETURN a }",
                         named(arena, "a", source, "&"), named(arena, "", types, "|"),
                         named(arena, "b", target, "&")),
                 SV_DOUBT_PARALLELS);
}

void sv_assume_absent_names(SvEmitter* e) {
  SvArena*         arena = e->arena;
  const SvTextList types = e->planner->absent_types;
  const SvTextList keys  = e->planner->absent_keys;
  if (types.count) {
    // Without the function, Neo4j would search for an edge rather than read its count of them.
    sv_check_first(e,
                   SV_TEST(arena, "sign(COUNT { ()-[%0]->() }) = 0", named(arena, "", types, "|")),
                   SV_DOUBT_NAMES);
  }
  if (keys.count) {
    sv_check_first(
        e,
        SV_FORM(
            arena, SV_BINDS_NOT,
            "NOT EXISTS { CALL db.propertyKeys() YIELD propertyKey AS text WHERE %0 RETURN true }",
            sv_name_among(e, sv_cypher_word(arena, "text"), keys)),
        SV_DOUBT_NAMES);
  }
}
