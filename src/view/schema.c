#include "view/schema.h"

/// Copies a row of a string and a list of strings.
static bool read_row(const SvValue* row, size_t width, SvKeyUse* use, SvArena* arena) {
  if (width != 2 || row[0].type != SV_VALUE_STRING || row[1].type != SV_VALUE_LIST) {
    return false;
  }
  *use = (SvKeyUse){.key = sv_arena_copy(arena, row[0].text)};
  for (const SvValue* owner = row[1].items; owner != row[1].items + row[1].count; ++owner) {
    if (owner->type != SV_VALUE_STRING) {
      return false;
    }
    SV_APPEND(arena, &use->owners, sv_arena_copy(arena, owner->text));
  }
  return true;
}

/// Appends the rows of `result`, each of which is a string and a list of strings.
static bool read_rows(SvSchema schema, SvResult* result, SvKeyUseList* rows, SvError* error) {
  for (const SvValue* row = NULL; (row = sv_result_next(result, error));) {
    SvKeyUse use;
    if (!read_row(row, sv_result_columns(result)->count, &use, schema.arena)) {
      return SV_FAIL(error, SV_UNAVAILABLE, "Neo4j described its schema in an unknown way");
    }
    SV_APPEND(schema.arena, rows, use);
  }
  return !sv_failed(error);
}

static SvResult* run(SvSchema schema, const char* text) {
  const SvStatement statement = {.text = sv_text(text)};
  return sv_neo4j_run(schema.client, &statement, (SvRunOptions){0}, schema.watch, schema.arena);
}

static bool ask(SvSchema schema, const char* text, SvKeyUseList* rows, SvError* error) {
  SvResult*  result   = run(schema, text);
  const bool is_whole = read_rows(schema, result, rows, error);
  sv_result_close(result);
  return is_whole;
}

bool sv_schema_names(SvSchema schema, SvSchemaNames* names, SvError* error) {
  SvKeyUseList rows     = {0};
  const bool   is_whole = ask(
        schema,
        "UNWIND [\n"
          "  ['labels', COLLECT { CALL db.labels() YIELD label AS n RETURN n ORDER BY n }],\n"
          "  ['types', COLLECT {\n"
          "    CALL db.relationshipTypes() YIELD relationshipType AS n RETURN n ORDER BY n }],\n"
          "  ['keys', COLLECT { CALL db.propertyKeys() YIELD propertyKey AS n RETURN n ORDER BY n }]\n"
          "] AS row\n"
          "RETURN row[0], row[1]",
        &rows, error);
  if (!is_whole || rows.count != 3) {
    return SV_FAIL(error, SV_UNAVAILABLE, "Neo4j did not list its labels, types and keys");
  }
  *names = (SvSchemaNames){rows.items[0].owners, rows.items[1].owners, rows.items[2].owners};
  return true;
}

/// ask() for a list that needs a privilege. Without that, the user gets `notice`, and the result is
/// false with nothing in `error`.
static bool ask_if_allowed(SvSchema schema, const char* text, const char* notice,
                           SvKeyUseList* rows, SvError* error) {
  SvResult*  result   = run(schema, text);
  const bool is_whole = read_rows(schema, result, rows, error);
  if (!is_whole && sv_result_may_have_failed_for(result, SV_CAUSE_FORBIDDEN)) {
    sv_error_clear(error);
    sv_watch_notice(schema.watch, "%s", notice);
  }
  sv_result_close(result);
  return is_whole;
}

// Cypher 25 has renamed UNIQUENESS to NODE_PROPERTY_UNIQUENESS.
static const char unique_keys[] =
    "SHOW CONSTRAINTS YIELD type, entityType, labelsOrTypes, properties\n"
    "WHERE entityType = 'NODE' AND size(properties) = 1\n"
    "  AND (type ENDS WITH 'UNIQUENESS' OR type ENDS WITH 'KEY')\n"
    "RETURN DISTINCT properties[0] AS key, labelsOrTypes AS labels\n"
    "ORDER BY labels, key";

bool sv_schema_unique_keys(SvSchema schema, const char* notice, SvKeyUseList* keys,
                           SvError* error) {
  return ask_if_allowed(schema, unique_keys, notice, keys, error);
}

bool sv_schema_indexed_keys(SvSchema schema, SvKeyUseList* keys, SvError* error) {
  ask_if_allowed(schema,
                 "SHOW INDEXES YIELD type, labelsOrTypes, properties\n"
                 "WHERE type IN ['RANGE', 'TEXT', 'POINT'] AND size(properties) = 1\n"
                 "RETURN properties[0], labelsOrTypes",
                 "this user may not list indexes, so sv:onlyOn may name labels that have none",
                 keys, error);
  return !sv_failed(error);
}

bool sv_schema_key_uses(SvSchema schema, SvKeyUseList* uses, SvError* error) {
  return ask(
      schema,
      "CALL () {\n"
      "  MATCH (n) WITH DISTINCT labels(n) AS labels, keys(n) AS keys UNWIND keys AS key\n"
      "  RETURN key, COLLECT { UNWIND labels AS label RETURN label ORDER BY label } AS owners\n"
      "  UNION\n"
      "  MATCH ()-[r]->() UNWIND keys(r) AS key RETURN key, [type(r)] AS owners\n"
      "}\n"
      "RETURN key, owners\n"
      "ORDER BY key, owners",
      uses, error);
}

bool sv_schema_is_small(SvSchema schema, bool* is_small, SvError* error) {
  SvKeyUseList rows     = {0};
  const bool   is_whole = ask(schema,
                              "MATCH (n) WITH count(n) AS nodes\n"
                                "CALL () { MATCH ()-[r]->() RETURN count(r) AS edges }\n"
                                "WITH nodes + edges AS size WHERE size < 1000000\n"
                                "RETURN 'small', []",
                              &rows, error);
  *is_small             = rows.count > 0;
  return is_whole;
}

bool sv_key_is_used_by(const SvKeyUseList* uses, SvText key, SvText owner) {
  for (size_t i = 0; i < uses->count; ++i) {
    if (sv_text_equals(uses->items[i].key, key) &&
        sv_text_list_has(&uses->items[i].owners, owner)) {
      return true;
    }
  }
  return false;
}

bool sv_schema_neosemantics_prefixes(SvSchema schema, SvPrefixList* prefixes, SvError* error) {
  SvKeyUseList rows = {0};
  if (!ask(schema,
           "MATCH (n:_NsPrefDef)\n"
           "UNWIND [key IN keys(n) WHERE n[key] IS :: STRING] AS prefix\n"
           "RETURN prefix, [min(n[prefix])]\n"
           "ORDER BY prefix",
           &rows, error)) {
    return false;
  }
  for (size_t i = 0; i < rows.count && rows.items[i].owners.count; ++i) {
    SV_APPEND(schema.arena, prefixes, (SvPrefix){rows.items[i].key, rows.items[i].owners.items[0]});
  }
  return true;
}
