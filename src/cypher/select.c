#include "cypher/select.h"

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
  const SvCypher* size   = sv_cypher_count(arena, SV_SLICE_ROWS);
  SvCypherList    lists  = {0};
  SvCypherList    slices = {0};
  SV_APPEND(arena, &lists, sv_cypher_word(arena, "count(*) AS rows"));
  SV_APPEND(arena, &slices, sv_cypher_word(arena, "rows - start AS rows"));
  for (size_t i = 0; i < select->columns.count; ++i) {
    const SvColumn* column = &select->columns.items[i];
    const SvCypher* value =
        column->nullable ? SV_CYPHER(arena, "coalesce(%0, {})", column->value) : column->value;
    SV_APPEND(arena, &lists, SV_CYPHER(arena, "collect(%0) AS %1", value, column->name));
    SV_APPEND(arena, &slices, SV_CYPHER(arena, "%0[start..start + %1] AS %0", column->name, size));
  }
  SV_APPEND(arena, clauses, SV_CYPHER(arena, "WITH %0", sv_cypher_join(arena, ", ", lists)));
  SV_APPEND(arena, clauses, SV_CYPHER(arena, "UNWIND range(0, %0, %1) AS start", last, size));
  SV_APPEND(arena, clauses, SV_CYPHER(arena, "RETURN %0", sv_cypher_join(arena, ", ", slices)));
}

static SvCypherList packed_whole(const SvSelect* select, SvArena* arena) {
  SvCypherList    clauses = {0};
  const SvCypher* last    = sv_cypher_word(arena, "rows - 1");
  add_all(&clauses, select->clauses, arena);
  if (sv_select_may_overflow(select)) {
    const SvCypher* limit = sv_cypher_count(arena, SV_COLLECTED_ROWS + 1);
    SV_APPEND(arena, &clauses, SV_CYPHER(arena, "WITH * LIMIT %0", limit));
    last = SV_CYPHER(arena, "CASE rows WHEN %0 THEN 0 ELSE %1 END", limit, last);
  }
  add_slicing(&clauses, select, last, arena);
  return clauses;
}

static SvCypherList packed_by_anchor(const SvSelect* select, SvArena* arena) {
  const SvCypher* size = sv_cypher_count(arena, SV_SLICE_ROWS);
  SvCypherList    part = {0};
  SV_APPEND(arena, &part, SV_CYPHER(arena, "UNWIND anchors AS %0", select->anchor));
  add_all(&part, select->clauses, arena);
  add_slicing(&part, select, sv_cypher_word(arena, "rows - 1"), arena);

  SvCypherList names = {0};
  SV_APPEND(arena, &names, sv_cypher_word(arena, "rows"));
  for (size_t i = 0; i < select->columns.count; ++i) {
    SV_APPEND(arena, &names, select->columns.items[i].name);
  }
  SvCypherList clauses = {0};
  add_all(&clauses, select->anchor_clauses, arena);
  SV_APPEND(arena, &clauses,
            SV_CYPHER(arena,
                      "WITH collect(%0) AS anchors\n"
                      "UNWIND range(0, size(anchors) - 1, %1) AS start\n"
                      "WITH anchors[start..start + %1] AS anchors\n"
                      "CALL (anchors) %2\n"
                      "RETURN %3",
                      select->anchor, size, sv_cypher_braces(arena, part),
                      sv_cypher_join(arena, ", ", names)));
  return clauses;
}

SvStatement sv_select_statement(const SvSelect* select, SvPacking packing, SvArena* arena) {
  SvCypherList clauses = {0};
  if (select->check) {
    SV_APPEND(arena, &clauses, select->check);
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
