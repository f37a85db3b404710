// Neo4j's cost is for each row, so rows are packed. But it also gathers 1,000 rows in its heap
// before it sends any, whatever their size, so a row must stay small.
//
// Nodes are taken in runs of neighbouring ids, found by one pass, which costs the same however
// sparse the ids are. Only references to a run's nodes and edges are collected. Their properties
// are read slice by slice, so a node with a million edges is many rows like any others.
#include "view/materialize_scan.h"

#include "neo4j/quote.h"

enum {
  RUN_LENGTH    = 128, ///< In ids
  ROW_WEIGHT    = 400, ///< About how many values a row holds
  SAMPLE_STRIDE = 17,  ///< Every so many items of a run are weighed, to choose the size of a slice
};

static SvValue string_list(SvTextList texts, SvArena* arena) {
  SvValue* items = SV_NEW_ARRAY(arena, SvValue, texts.count);
  for (size_t i = 0; i < texts.count; ++i) {
    items[i] = sv_string_value(texts.items[i]);
  }
  return sv_list_value(items, texts.count);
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

static bool narrows(const SvNameMapping* mapping) {
  for (size_t i = 0; i < mapping->count; ++i) {
    if (mapping->items[i].only_on.count) {
      return true;
    }
  }
  return false;
}

static void add_reference(SvBuffer* text, const SvNodeMapping* nodes) {
  for (size_t i = 0; i < nodes->keyed.count; ++i) {
    const SvKeyRule* rule = &nodes->keyed.items[i];
    sv_buffer_add_string(text, i ? " WHEN n:" : "CASE WHEN n:");
    sv_cypher_add_name(text, rule->label);
    sv_buffer_add_string(text, " AND n.");
    sv_cypher_add_name(text, rule->key);
    sv_buffer_format(text, " %s THEN '%zu ' + n.",
                     rule->prefix.length ? "IS :: STRING NOT NULL | INTEGER NOT NULL" : "=~ $iri",
                     i);
    sv_cypher_add_name(text, rule->key);
  }
  sv_buffer_add_string(text, nodes->keyed.count ? " ELSE id(n) END" : "id(n)");
}

SvStatement sv_scan_statement(const SvConfig* config, const SvSchemaNames* names, bool with_ids,
                              SvArena* arena) {
  const SvTextList types   = covered(&config->edge_labels, names->types, arena);
  const SvTextList labels  = covered(&config->labels, names->labels, arena);
  const SvTextList keys    = covered(&config->property_names, names->keys, arena);
  SvValue*         only_on = SV_NEW_ARRAY(arena, SvValue, keys.count);
  for (size_t i = 0; i < keys.count; ++i) {
    only_on[i] = string_list(sv_name_rule(&config->property_names, keys.items[i])->only_on, arena);
  }
  SvParameterList parameters = {0};
  SV_APPEND(arena, &parameters, (SvParameter){SV_TEXT("types"), string_list(types, arena)});
  SV_APPEND(arena, &parameters, (SvParameter){SV_TEXT("labels"), string_list(labels, arena)});
  SV_APPEND(arena, &parameters,
            (SvParameter){SV_TEXT("iri"), sv_string_value(SV_TEXT(SV_IRI_PATTERN))});
  SV_APPEND(arena, &parameters,
            (SvParameter){
                SV_TEXT("keys"),
                {.type = SV_VALUE_MAP, .items = only_on, .keys = keys.items, .count = keys.count}});

  SvBuffer text = {0};
  sv_buffer_format(
      &text,
      "MATCH (n)\n"
      "WITH DISTINCT id(n) / %d * %d AS first\n"
      "CALL (first) {\n"
      "  UNWIND range(first, first + %d - 1) AS i\n"
      "  MATCH (n) WHERE id(n) = i\n"
      "  CALL (n) {\n"
      "    RETURN n AS x, -1 AS target\n"
      "    UNION ALL\n"
      "    MATCH (n)-[r]->(m) WHERE %s RETURN r AS x, id(m) AS target\n"
      "  }\n"
      "  WITH x ORDER BY i, target\n"
      "  RETURN collect(x) AS items\n"
      "}\n"
      "CALL (items) {\n"
      "  UNWIND range(0, size(items) - 1, %d) AS i\n"
      "  WITH items[i] AS x\n"
      "  RETURN max(reduce(sum = 3, value IN [key IN keys(x) | x[key]] | sum + CASE\n"
      "    WHEN value IS :: STRING NOT NULL THEN 1 + size(value) / 64\n"
      "    WHEN value IS :: LIST<ANY> NOT NULL THEN 1 + size(value)\n"
      "    ELSE 1 END)) AS weight\n"
      "}\n"
      "WITH items, 1 + %d / coalesce(weight, 1) AS step\n"
      "UNWIND range(0, size(items) - 1, step) AS start\n"
      "WITH items[start..start + step] AS slice\n"
      "RETURN [n IN [x IN slice | CASE WHEN x IS :: NODE THEN x ELSE endNode(x) END] | ",
      RUN_LENGTH, RUN_LENGTH, RUN_LENGTH,
      types.count == names->types.count ? "true" : "type(r) IN $types", SAMPLE_STRIDE, ROW_WEIGHT);
  add_reference(&text, &config->nodes);
  sv_buffer_format(
      &text,
      "] AS nodes,\n"
      "[x IN slice | CASE WHEN x IS :: NODE THEN %s ELSE type(x) END] AS names,\n"
      "[x IN slice | %s] AS properties%s",
      labels.count == names->labels.count ? "labels(x)"
                                          : "[label IN labels(x) WHERE label IN $labels]",
      keys.count == names->keys.count && !narrows(&config->property_names)
          ? "properties(x)"
          : "[key IN keys(x) WHERE $keys[key] = [] OR any(owner IN $keys[key] WHERE\n"
            "  CASE WHEN x IS :: NODE THEN owner IN labels(x) ELSE owner = type(x) END)\n"
            "  | [key, x[key]]]",
      with_ids ? ",\n[x IN slice | id(x)] AS ids" : "");
  return (SvStatement){sv_buffer_finish(&text, arena), parameters};
}
