#include "cypher/emit/assume.h"

#include "cypher/emit/nodes.h"

bool sv_assume(SvEmitter* t) {
  if (t->may_guess < SV_GUESS_DATA) {
    return false;
  }
  t->guessed = SV_GUESS_DATA;
  return true;
}

const SvCypher* sv_assume_single(SvEmitter* t, const SvCypher* property) {
  return SV_CYPHER(t->arena, "CASE WHEN @0 >= [] THEN %1 ELSE %0 END", property, sv_give_up(t));
}

/// The last branches of a CASE. A subquery with DISTINCT would take longer to plan than all the
/// rest.
static const SvCypher* short_strings(SvEmitter* t, const SvCypher* list) {
  return SV_CYPHER(
      t->arena,
      "WHEN valueType(%0) =~ 'LIST<(STRING|NOTHING).*' AND size(%0) <= 200\n"
      "    THEN [item IN range(0, size(%0) - 1) WHERE NOT %0[item] IN %0[..item] | %0[item]]\n"
      "    ELSE %1",
      list, sv_give_up(t));
}

const SvCypher* sv_assume_elements(SvEmitter* t, const SvCypher* property) {
  return SV_CYPHER(t->arena, "CASE WHEN NOT coalesce(@0 >= [], false) THEN %0\n    %1 END",
                   property, short_strings(t, property));
}

// Neo4j tests for one type four times as fast as for one of several.
const SvCypher* sv_assume_plain_elements(SvEmitter* t, const SvCypher* property) {
  return SV_CYPHER(
      t->arena,
      "CASE WHEN @0 IS :: STRING THEN %0 WHEN @0 IS :: INTEGER | BOOLEAN | DATE THEN %0\n"
      "    %1 END",
      property, short_strings(t, property));
}

static void check_first(SvEmitter* t, const SvCypher* condition) {
  t->assumed = sv_cypher_and(t->arena, t->assumed ? t->assumed : sv_cypher_true, condition);
}

static const SvCypher* named(SvArena* arena, const char* variable, SvTextList names,
                             const char* separator) {
  return sv_with_names(arena, sv_cypher_word(arena, variable), names, separator);
}

// Cypher sorts by type first: lists, points, the temporal types one by one, strings, booleans and
// numbers. So the least value shows whether there are others than the last three, and if it is
// temporal, the greatest shows whether all have its type.
void sv_assume_sorted(SvEmitter* t, SvTextList labels, SvText key) {
  SvArena*        arena = t->arena;
  const SvCypher* sorted =
      SV_CYPHER(arena, "MATCH (%0) WHERE n.%1 IS NOT NULL RETURN n.%1 AS v ORDER BY v",
                named(arena, "n", labels, ":"), sv_cypher_name(arena, key));
  check_first(t,
              SV_CYPHER(arena,
                        "all(least IN COLLECT { %0 LIMIT 1 }\n"
                        "    WHERE CASE WHEN least IS :: DATE | LOCAL DATETIME | ZONED DATETIME\n"
                        "      THEN valueType(least) = valueType(COLLECT { %0 DESC LIMIT 1 }[0])\n"
                        "      ELSE least IS :: STRING | BOOLEAN | INTEGER | FLOAT END)",
                        sorted));
}

const SvCypher* sv_assume_no_near_tie(SvEmitter* t, const SvCypher* value) {
  return SV_CYPHER(t->arena,
                   "CASE WHEN @0 IS :: FLOAT AND @0 = 0 AND toString(%0) = '-0.0' THEN %1\n"
                   "    WHEN @0 IS :: ZONED DATETIME NOT NULL AND NOT toString(%0) ENDS WITH 'Z' "
                   "THEN %1 ELSE true END",
                   value, sv_give_up(t));
}

void sv_assume_no_parallel_edges(SvEmitter* t, SvTextList source, SvTextList types,
                                 SvTextList target) {
  SvArena* arena = t->arena;
  check_first(t, SV_FORM(arena, SV_BINDS_NOT,
                         "NOT EXISTS { MATCH (%0)-[%1]->(%2)\n"
                         "    WITH a, count(*) AS edges, count(DISTINCT b) AS ends "
                         "WHERE edges > ends RETURN a }",
                         named(arena, "a", source, ":"), named(arena, "", types, "|"),
                         named(arena, "b", target, ":")));
}
