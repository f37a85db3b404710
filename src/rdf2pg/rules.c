#include "rdf2pg/rules.h"

#include "rdf/iri.h"
#include "rdf/writer.h"
#include "sparql/parser.h"
#include "util/ascii.h"
#include "util/input.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <stdlib.h>

static const char* const variables[SV_ROLE_COUNT][SV_ROLE_MAX_COLUMNS + 1] = {
    [SV_ROLE_NODES]      = {"iri"},
    [SV_ROLE_EDGES]      = {"iri", "type", "fromIri", "toIri"},
    [SV_ROLE_LABELS]     = {"iri", "label"},
    [SV_ROLE_PROPERTIES] = {"iri", "name", "value"},
    [SV_ROLE_INDEXES]    = {"isRelation", "label", "propertyName"},
};

const char* sv_pg_role_variable(SvPgRole role, size_t column) {
  return variables[role][column];
}

static SvVariable find_column(const SvQuery* query, const char* name) {
  for (size_t i = 0; i < query->columns.count; ++i) {
    if (sv_text_is(query->variables.items[query->columns.items[i]].name, name)) {
      return query->columns.items[i];
    }
  }
  return SV_NOT_SELECTED;
}

/// How many of the query's columns the role has a use for, or 0 if it lacks one that the role
/// needs.
static size_t fit(const SvQuery* query, SvPgRole role) {
  size_t used = 0;
  for (size_t i = 0; variables[role][i]; ++i) {
    const bool is_selected = find_column(query, variables[role][i]) != SV_NOT_SELECTED;
    if (!is_selected && i > 0) {
      return 0;
    }
    used += is_selected;
  }
  // Any misspelt query would pass for one that lists nodes.
  return role == SV_ROLE_NODES && query->columns.count > 1 ? 0 : used;
}

static bool find_role(SvPgRule* rule, SvWatch* watch, SvError* error) {
  const SvQuery* query = rule->query;
  size_t         best  = 0;
  for (SvPgRole role = 0; role < SV_ROLE_COUNT && query->form == SV_QUERY_SELECT; ++role) {
    if (fit(query, role) >= best) {
      best       = fit(query, role);
      rule->role = role;
    }
  }
  if (!best) {
    sv_error_set(error, SV_BAD_INPUT, "the variables that this query selects are those of no rule");
    sv_error_hint(error, "SELECT ?iri (nodes), ?iri ?label, ?iri ?name ?value, "
                         "?iri ?type ?fromIri ?toIri, or ?label ?propertyName ?isRelation");
    sv_error_place(error, rule->path, 0, 0);
    return false;
  }

  SvBuffer used = {0};
  for (size_t i = 0; variables[rule->role][i]; ++i) {
    rule->columns[i] = find_column(query, variables[rule->role][i]);
    sv_buffer_format(&used, " ?%s", variables[rule->role][i]);
  }
  if (best < query->columns.count) {
    sv_watch_notice(watch, "%s: of the variables that it selects, only these are used:%.*s",
                    rule->path.data, SV_TEXT_ARGS(sv_buffer_text(&used)));
  }
  sv_buffer_free(&used);
  return true;
}

/// Whether one of the words in a file's name starts with `start`.
static bool has_word(const char* name, const char* start) {
  for (const char* at = name; (at = strcasestr(at, start)); ++at) {
    if (at == name || !sv_is_letter(at[-1]) || isupper((unsigned char)*at)) {
      return true;
    }
  }
  return false;
}

/// The properties of nodes and of edges have the same variables, and rdf2pg tells the two queries
/// apart in its own configuration. Here their usual names do: `node_props` and `rel_props`.
static void find_targets(SvPgRule* rule, const char* name) {
  const bool names_nodes = has_word(name, "node");
  const bool names_edges = has_word(name, "edge") || has_word(name, "relation") ||
                           has_word(name, "rel_") || has_word(name, "rel-") ||
                           has_word(name, "relprop");
  const bool is_narrowed = has_word(name, "prop") && names_nodes != names_edges;
  const bool is_values   = rule->role == SV_ROLE_PROPERTIES;
  rule->on_nodes = rule->role == SV_ROLE_LABELS || (is_values && (!is_narrowed || names_nodes));
  rule->on_edges = is_values && (!is_narrowed || names_edges);
}

static bool read_rule(SvPgRule* rule, SvSyntax syntax, SvWatch* watch, SvArena* arena,
                      SvError* error) {
  SvPrefix usual[] = {
      {SV_TEXT("rdf"), SV_TEXT(SV_RDF)},
      {SV_TEXT("rdfs"), SV_TEXT(SV_RDFS)},
      {SV_TEXT("xsd"), SV_TEXT(SV_XSD)},
      {SV_TEXT("owl"), SV_TEXT("http://www.w3.org/2002/07/owl#")},
  };
  const SvParseOptions options = {.file     = rule->path,
                                  .base     = sv_iri_from_path(rule->path.data, arena),
                                  .syntax   = syntax,
                                  .prefixes = {.items = usual, .count = SV_COUNT(usual)},
                                  .watch    = watch};

  SvText text = {0};
  return sv_read_text_file(rule->path.data, SV_MAX_QUERY_SIZE, arena, &text, error) &&
         (rule->query = sv_parse_query(text, &options, arena, error)) &&
         find_role(rule, watch, error);
}

static int is_query_file(const struct dirent* entry) {
  const SvFormatNames sparql = {.extensions = {"sparql", "rq"}};
  return entry->d_name[0] != '.' && sv_format_suits_path(&sparql, sv_text(entry->d_name));
}

/// Fails if the set has labels or properties, but nothing to put them on.
static bool check_set(const SvPgRuleSet* set, SvError* error) {
  bool lists[SV_ROLE_COUNT] = {0};
  for (size_t i = 0; i < set->count; ++i) {
    lists[set->items[i].role] = true;
  }
  for (size_t i = 0; i < set->count; ++i) {
    const SvPgRule* rule = &set->items[i];
    if ((rule->on_nodes || rule->on_edges) && !(rule->on_nodes && lists[SV_ROLE_NODES]) &&
        !(rule->on_edges && lists[SV_ROLE_EDGES])) {
      sv_error_set(error, SV_BAD_INPUT, "no query in its folder lists the %s that it is about",
                   rule->on_nodes ? "nodes" : "edges");
      sv_error_hint(error, "add one that selects %s",
                    rule->on_nodes ? "only ?iri" : "?iri ?type ?fromIri ?toIri");
      sv_error_place(error, rule->path, 0, 0);
      return false;
    }
  }
  return true;
}

bool sv_pg_rules_read(const char* folder, SvSyntax syntax, SvPgRuleSet* set, SvWatch* watch,
                      SvArena* arena, SvError* error) {
  struct dirent** entries = NULL;
  const int       count   = scandir(folder, &entries, is_query_file, alphasort);
  if (count <= 0) {
    sv_error_set(error, SV_BAD_INPUT, "cannot read rules from the folder %s: %s", folder,
                 count ? strerror(errno) : "it has no file *.sparql or *.rq");
  }
  const char* slash = sv_text_ends_with(sv_text(folder), SV_TEXT("/")) ? "" : "/";
  for (int i = 0; i < count; ++i) {
    SvPgRule rule = {.path = sv_arena_format(arena, "%s%s%s", folder, slash, entries[i]->d_name)};
    if (!sv_failed(error) && read_rule(&rule, syntax, watch, arena, error)) {
      find_targets(&rule, entries[i]->d_name);
      SV_APPEND(arena, set, rule);
    }
    free(entries[i]);
  }
  free(entries);
  return !sv_failed(error) && check_set(set, error);
}
