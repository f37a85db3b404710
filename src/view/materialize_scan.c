// Neo4j's cost is for each row, so rows are packed. But it also gathers 1,000 rows in its heap
// before it sends any, whatever their size, so a row must stay small.
//
// Nodes are taken in runs of neighbouring ids, found by one pass, which costs the same however
// sparse the ids are. Only references to a run's nodes and edges are collected. Their properties
// are read slice by slice, so a node with a million edges is many rows like any others.
#include "view/materialize_scan.h"

#include "cypher/emit/nodes.h"

enum {
  RUN_LENGTH    = 128, ///< In ids
  ROW_WEIGHT    = 400, ///< About how many values a row holds
  SAMPLE_STRIDE = 53,  ///< Every so many items of a run are weighed, to choose the size of a slice
};

static const SvCypher* strings(SvTextList texts, SvArena* arena) {
  SvValue* items = SV_NEW_ARRAY(arena, SvValue, texts.count);
  for (size_t i = 0; i < texts.count; ++i) {
    items[i] = sv_string_value(texts.items[i]);
  }
  return sv_cypher_parameter(arena, sv_list_value(items, texts.count));
}

static SvTextList covered(const SvNameMapping* mapping, SvTextList names, SvArena* arena) {
  SvTextList kept = {0};
  for (size_t i = 0; i < names.count; ++i) {
    if (sv_name_rule(mapping, names.items[i])) {
      SV_APPEND(arena, &kept, names.items[i]);
    }
  }
  return kept;
}

static const SvCypher* edge_filter(const SvConfig* config, SvTextList types, SvArena* arena) {
  const SvTextList kept = covered(&config->edge_labels, types, arena);
  return kept.count == types.count ? sv_cypher_true
                                   : SV_TEST(arena, "type(r) IN %0", strings(kept, arena));
}

static bool decides_a_property(const SvConfig* config, SvText label) {
  for (size_t i = 0; i < config->property_names.count; ++i) {
    if (sv_text_list_has(&config->property_names.items[i].only_on, label)) {
      return true;
    }
  }
  return false;
}

static const SvCypher* labels_of_x(const SvConfig* config, SvTextList labels, SvArena* arena) {
  SvTextList kept = {0};
  for (size_t i = 0; i < labels.count; ++i) {
    if (sv_name_rule(&config->labels, labels.items[i]) ||
        decides_a_property(config, labels.items[i])) {
      SV_APPEND(arena, &kept, labels.items[i]);
    }
  }
  return kept.count == labels.count
             ? sv_cypher_word(arena, "labels(x)")
             : SV_CYPHER(arena, "[label IN labels(x) WHERE label IN %0]", strings(kept, arena));
}

/// Values are fetched whole: Cypher takes a byte array for a list, and only the reply does not.
static const SvCypher* properties_of_x(const SvConfig* config, SvTextList keys, SvArena* arena) {
  const SvTextList kept = covered(&config->property_names, keys, arena);
  if (kept.count == keys.count) {
    return sv_cypher_word(arena, "properties(x)");
  }
  // Cypher cannot take keys out of a map, and pairs make the reply much longer.
  return SV_CYPHER(arena,
                   "CASE WHEN all(key IN keys(x) WHERE key IN %0) THEN properties(x)\n"
                   "ELSE [key IN keys(x) WHERE key IN %0 | [key, x[key]]] END",
                   strings(kept, arena));
}

/// Gives `items`, the nodes and edges of a run, for each run.
static const SvCypher* runs(const SvCypher* edge_is_wanted, SvArena* arena) {
  return SV_CYPHER(arena,
                   "MATCH (n)\n"
                   "WITH DISTINCT id(n) / %0 * %0 AS first\n"
                   "CALL (first) {\n"
                   "  UNWIND range(first, first + %0 - 1) AS i\n"
                   "  MATCH (n) WHERE id(n) = i\n"
                   "  CALL (n) {\n"
                   "    RETURN n AS x, -1 AS target\n"
                   "    UNION ALL\n"
                   "    MATCH (n)-[r]->(m) WHERE %1 RETURN r AS x, id(m) AS target\n"
                   "  }\n"
                   "  WITH x ORDER BY i, target\n"
                   "  RETURN collect(x) AS items\n"
                   "}",
                   sv_cypher_count(arena, RUN_LENGTH), edge_is_wanted);
}

/// Gives a `slice` for each row. Long texts and lists, such as embeddings, make the slices short.
static const SvCypher* slices(SvArena* arena) {
  return SV_CYPHER(arena,
                   "CALL (items) {\n"
                   "  UNWIND range(0, size(items) - 1, %0) AS i\n"
                   "  WITH items[i] AS x\n"
                   "  RETURN max(reduce(sum = 3, value IN [key IN keys(x) | x[key]] | sum + CASE\n"
                   "    WHEN value IS :: STRING NOT NULL THEN 1 + size(value) / 64\n"
                   "    WHEN value IS :: LIST<ANY> NOT NULL THEN 1 + size(value)\n"
                   "    ELSE 1 END)) AS weight\n"
                   "}\n"
                   "WITH items, 1 + %1 / coalesce(weight, 1) AS step\n"
                   "UNWIND range(0, size(items) - 1, step) AS start\n"
                   "WITH items[start..start + step] AS slice",
                   sv_cypher_count(arena, SAMPLE_STRIDE), sv_cypher_count(arena, ROW_WEIGHT));
}

SvStatement sv_scan_statement(const SvConfig* config, const SvSchemaNames* names, bool with_ids,
                              SvArena* arena) {
  const SvPlanner planner = {.facts.config = config, .arena = arena};
  SvEmitter       emitter = sv_emitter(&planner);
  const SvCypher* columns =
      SV_CYPHER(arena,
                "RETURN [x IN slice | CASE WHEN x IS :: NODE THEN [%0] + %1\n"
                "  ELSE type(x) + '\\u0000' + %2 END] AS heads,\n"
                "[x IN slice | %3] AS properties",
                sv_node_reference(&emitter, sv_node(sv_cypher_word(arena, "x"))),
                labels_of_x(config, names->labels, arena),
                sv_node_reference(&emitter, sv_node(sv_cypher_word(arena, "endNode(x)"))),
                properties_of_x(config, names->keys, arena));

  SvCypherList clauses = {0};
  SV_APPEND(arena, &clauses, runs(edge_filter(config, names->types, arena), arena));
  SV_APPEND(arena, &clauses, slices(arena));
  SV_APPEND(arena, &clauses,
            with_ids ? SV_CYPHER(arena, "%0,\n[x IN slice | id(x)] AS ids", columns) : columns);
  return sv_cypher_print(clauses, arena);
}
