#include "cypher/text/select.h"

bool sv_select_may_overflow(const SvSelect* select) {
  return !select->held && select->most_rows > SV_COLLECTED_ROWS;
}

static void add_all(SvCypherList* clauses, SvCypherList more, SvArena* arena) {
  for (size_t i = 0; i < more.count; ++i) {
    SV_APPEND(arena, clauses, more.items[i]);
  }
}

static const SvCypher* plain_return(const SvSelect* select, SvArena* arena) {
  SvCypherList items = {0};
  for (size_t i = 0; i < select->columns.count; ++i) {
    const SvColumn* column = &select->columns.items[i];
    SV_APPEND(arena, &items, sv_cypher_as(arena, column->value, column->name));
  }
  return items.count ? SV_CYPHER(arena, "RETURN %0", sv_cypher_join(arena, ", ", items))
                     : sv_cypher_word(arena, "RETURN true AS found");
}

/// Adds the clauses that collect the rows and return the slices that start up to `last`.
static void add_slicing(SvCypherList* clauses, const SvSelect* select, const SvCypher* last,
                        SvArena* arena) {
  SvCypherList values = {0};
  for (size_t i = 0; i < select->columns.count; ++i) {
    SV_APPEND(arena, &values, select->columns.items[i].value);
  }
  SV_APPEND(arena, clauses,
            SV_CYPHER(arena,
                      "WITH collect([%0]) AS rows\n"
                      "UNWIND range(0, %1, %2) AS start\n"
                      "RETURN size(rows) - start AS remaining, rows[start..start + %2] AS slice",
                      sv_cypher_join(arena, ", ", values), last,
                      sv_cypher_count(arena, SV_SLICE_ROWS)));
}

static SvCypherList packed_whole(const SvSelect* select, SvArena* arena) {
  SvCypherList    clauses = {0};
  const SvCypher* last    = sv_cypher_word(arena, "size(rows) - 1");
  add_all(&clauses, select->clauses, arena);
  if (sv_select_may_overflow(select)) {
    const SvCypher* limit = sv_cypher_count(arena, SV_COLLECTED_ROWS + 1);
    SV_APPEND(arena, &clauses, SV_CYPHER(arena, "WITH * LIMIT %0", limit));
    last = SV_CYPHER(arena, "CASE size(rows) WHEN %0 THEN 0 ELSE %1 END", limit, last);
  }
  add_slicing(&clauses, select, last, arena);
  return clauses;
}

static SvCypherList packed_by_anchor(const SvSelect* select, SvArena* arena) {
  const SvCypher* size = sv_cypher_count(arena, SV_SLICE_ROWS);
  SvCypherList    part = {0};
  SV_APPEND(arena, &part, SV_CYPHER(arena, "UNWIND anchors AS %0", select->anchor));
  add_all(&part, select->clauses, arena);
  add_slicing(&part, select, sv_cypher_word(arena, "size(rows) - 1"), arena);

  SvCypherList clauses = {0};
  add_all(&clauses, select->anchor_clauses, arena);
  SV_APPEND(arena, &clauses,
            SV_CYPHER(arena,
                      "WITH %0 ORDER BY id(%0)\n"
                      "WITH collect(%0) AS anchors\n"
                      "UNWIND range(0, size(anchors) - 1, %1) AS start\n"
                      "WITH anchors[start..start + %1] AS anchors\n"
                      "CALL (anchors) %2\n"
                      "RETURN remaining, slice, id(anchors[-1]) AS last",
                      select->anchor, size, sv_cypher_braces(arena, part)));
  return clauses;
}

/// A first branch without rows. Any other place for the check would change the plan of the rest.
static const SvCypher* checking_branch(const SvSelect* select, SvPacking packing, SvArena* arena) {
  SvSelect nulls = {0};
  for (size_t i = 0; i < select->columns.count; ++i) {
    SV_APPEND(arena, &nulls.columns, (SvColumn){sv_cypher_null, select->columns.items[i].name});
  }
  const SvCypher* none =
      packing == SV_PACK_NONE
          ? plain_return(&nulls, arena)
          : SV_CYPHER(arena, "RETURN null AS remaining, null AS slice%0",
                      sv_cypher_word(arena, packing == SV_PACK_WHOLE ? "" : ", null AS last"));
  return SV_CYPHER(arena, "WITH %0 AS failed WHERE failed\n%1\nUNION ALL", select->check, none);
}

SvStatement sv_select_statement(const SvSelect* select, SvPacking packing, SvArena* arena) {
  SvCypherList clauses = {0};
  if (select->check) {
    SV_APPEND(arena, &clauses, checking_branch(select, packing, arena));
  }
  if (packing == SV_PACK_NONE) {
    add_all(&clauses, select->clauses, arena);
    SV_APPEND(arena, &clauses, plain_return(select, arena));
  } else {
    add_all(&clauses, (packing == SV_PACK_WHOLE ? packed_whole : packed_by_anchor)(select, arena),
            arena);
  }
  return sv_cypher_print(clauses, arena);
}

SvSelect sv_select_after(const SvSelect* select, int64_t last, SvArena* arena) {
  SvSelect rest = *select;
  rest.clauses  = (SvCypherList){0};
  add_all(&rest.clauses, select->anchor_clauses, arena);
  SV_APPEND(arena, &rest.clauses,
            SV_CYPHER(arena, "WITH %0 WHERE id(%0) > %1", select->anchor,
                      sv_cypher_parameter(arena, sv_integer_value(last))));
  add_all(&rest.clauses, select->clauses, arena);
  return rest;
}
