#include "view/key_check.h"

#include "neo4j/quote.h"
#include "util/crypto.h"
#include "view/cache.h"
#include "view/schema.h"

#include <fcntl.h>
#include <unistd.h>

typedef struct {
  SvSchema             schema;
  const SvNodeMapping* mapping;
  bool                 is_clean; ///< No notice was given
} Check;

static SvText quoted(SvText name, SvArena* arena) {
  SvBuffer text = {0};
  sv_cypher_add_name(&text, name);
  return sv_buffer_finish(&text, arena);
}

static void warn_of_loose_key(Check* check, const SvKeyRule* rule) {
  const SvText label = quoted(rule->label, check->schema.arena);
  const SvText key   = quoted(rule->key, check->schema.arena);
  check->is_clean    = false;
  sv_watch_notice(
      check->schema.watch,
      "no uniqueness constraint backs the key \"%.*s\" of \"%.*s\", and nodes that share "
      "a key get one IRI; to be sure, run: "
      "CREATE CONSTRAINT FOR (n:%.*s) REQUIRE n.%.*s IS UNIQUE",
      SV_TEXT_ARGS(rule->key), SV_TEXT_ARGS(rule->label), SV_TEXT_ARGS(label), SV_TEXT_ARGS(key));
}

static void warn_of_twins(Check* check, const SvKeyRule* rule, SvText digits) {
  check->is_clean = false;
  sv_watch_notice(
      check->schema.watch,
      "two nodes are both <%.*s%.*s>, since the key \"%.*s\" of \"%.*s\" is %.*s on one "
      "and \"%.*s\" on the other; answers treat them as separate resources, so change "
      "one of the keys",
      SV_TEXT_ARGS(rule->prefix), SV_TEXT_ARGS(digits), SV_TEXT_ARGS(rule->key),
      SV_TEXT_ARGS(rule->label), SV_TEXT_ARGS(digits), SV_TEXT_ARGS(digits));
}

/// Appends the search for one string key whose digits are another node's integer key. It uses the
/// constraint's index, and reads next to nothing unless there are keys of both types. A seek finds
/// 7.0 for 7 and then reports the sought value, so the type is read from the node.
static void add_search_for_twins(const SvKeyRule* rule, size_t index, SvBuffer* out,
                                 SvArena* arena) {
  const SvText label = quoted(rule->label, arena);
  const SvText key   = quoted(rule->key, arena);
  sv_buffer_format(out,
                   "%sMATCH (n:%.*s) WHERE n.%.*s >= -9223372036854775808 WITH n LIMIT 1\n"
                   "MATCH (s:%.*s) WHERE '-' < s.%.*s < ':'\n"
                   "WITH s.%.*s AS digits WHERE toString(toIntegerOrNull(digits)) = digits\n"
                   "MATCH (i:%.*s {%.*s: toIntegerOrNull(digits)})\n"
                   "WHERE properties(i).%.*s IS :: INTEGER\n"
                   "RETURN %zu AS rule, digits LIMIT 1",
                   out->length ? "\nUNION ALL\n" : "", SV_TEXT_ARGS(label), SV_TEXT_ARGS(key),
                   SV_TEXT_ARGS(label), SV_TEXT_ARGS(key), SV_TEXT_ARGS(key), SV_TEXT_ARGS(label),
                   SV_TEXT_ARGS(key), SV_TEXT_ARGS(key), index);
}

static void look_for_twins(Check* check, SvText search, SvError* error) {
  const SvSchema    schema    = check->schema;
  const SvStatement statement = {.text = search};
  SvResult*         result =
      sv_neo4j_run(schema.client, &statement, (SvRunOptions){0}, schema.watch, schema.arena);
  for (const SvValue* row = NULL; (row = sv_result_next(result, error));) {
    if (sv_result_columns(result)->count == 2 && row[0].type == SV_VALUE_INTEGER &&
        (uint64_t)row[0].integer < check->mapping->keyed.count && row[1].type == SV_VALUE_STRING) {
      warn_of_twins(check, &check->mapping->keyed.items[row[0].integer], row[1].text);
    }
  }
}

static bool run_check(Check* check, SvError* error) {
  SvKeyUseList unique = {0};
  check->is_clean     = sv_schema_unique_keys(
          check->schema, "this user may not list constraints, so the node keys are not checked",
          &unique, error);
  if (!check->is_clean) {
    return !sv_failed(error);
  }
  SvBuffer search = {0};
  for (size_t i = 0; i < check->mapping->keyed.count; ++i) {
    const SvKeyRule* rule = &check->mapping->keyed.items[i];
    if (!sv_key_is_used_by(&unique, rule->key, rule->label)) {
      warn_of_loose_key(check, rule);
    } else if (rule->prefix.length) { // Without one, only strings are keys
      add_search_for_twins(rule, i, &search, check->schema.arena);
    }
  }
  if (search.length) {
    look_for_twins(check, sv_buffer_text(&search), error);
  }
  sv_buffer_free(&search);
  return !sv_failed(error);
}

bool sv_check_keys(SvNeo4j* client, const SvNodeMapping* mapping, SvWatch* watch, SvError* error) {
  SvArena    arena    = {0};
  Check      check    = {.schema = {client, watch, &arena}, .mapping = mapping};
  const bool is_whole = !mapping->keyed.count || run_check(&check, error);
  sv_arena_free(&arena);
  return is_whole;
}

// The memory of a check

/// Stands for the rules and for the state of the database that `client` last saw.
static SvText stamp_of(const SvNeo4j* client, const SvNodeMapping* mapping, SvArena* arena) {
  SvBuffer all = {0};
  sv_buffer_add(&all, sv_neo4j_bookmark(client));
  for (size_t i = 0; i < mapping->keyed.count; ++i) {
    const SvKeyRule* rule = &mapping->keyed.items[i];
    sv_buffer_format(&all, " %zu %zu %zu ", rule->label.length, rule->key.length,
                     rule->prefix.length);
    sv_buffer_add(&all, rule->label);
    sv_buffer_add(&all, rule->key);
  }
  const SvText digest = sv_digest_bytes(SV_SHA256, sv_buffer_text(&all), arena);
  sv_buffer_free(&all);
  return sv_hexadecimal(digest, arena);
}

static bool has_stamp(const char* path, SvText stamp, SvArena* arena) {
  size_t    size       = 0;
  const int descriptor = sv_cache_open(path, O_RDONLY, &size);
  if (descriptor < 0) {
    return false;
  }
  char*      stored   = SV_NEW_ARRAY(arena, char, stamp.length);
  const bool is_whole = size == stamp.length && read(descriptor, stored, size) == (ssize_t)size;
  close(descriptor);
  return is_whole && sv_text_equals((SvText){stored, size}, stamp);
}

bool sv_check_keys_once(SvNeo4j* client, const SvNeo4jSettings* settings,
                        const SvNodeMapping* mapping, SvWatch* watch, SvError* error) {
  if (!mapping->keyed.count || !sv_neo4j_bookmark(client).length) {
    return sv_check_keys(client, mapping, watch, error);
  }
  SvArena      arena    = {0};
  Check        check    = {.schema = {client, watch, &arena}, .mapping = mapping};
  uint64_t     identity = 0;
  const char*  path     = sv_cache_path(settings, "checked-keys", "", &identity, &arena);
  const SvText stamp    = stamp_of(client, mapping, &arena);
  if (!has_stamp(path, stamp, &arena) && run_check(&check, error) && check.is_clean && path) {
    sv_cache_replace(path, stamp); // If this fails, the next query checks again
  }
  sv_arena_free(&arena);
  return !sv_failed(error);
}
