// Counts come from Neo4j's count store and the rest from samples, so the size of the graph does not
// matter.
#include "server/overview.h"

#include "neo4j/quote.h"
#include "view/schema.h"

/// The columns of a sample, of which only edges have the last two.
enum { TOTAL, OWN_NAMES, KEYS, FROM_LABELS, TO_LABELS };

typedef struct {
  const char* pattern[2]; ///< Before and after the name
  const char* sample;
  size_t      width; ///< Of its rows
} Kind;

#define KEYS_WITH_VALUES "[key IN keys(x) WHERE x[key] <> []]"

static const Kind LABELS = {
    {"(x:", ")"},
    "WITH total, x LIMIT 1000 RETURN DISTINCT total, labels(x), " KEYS_WITH_VALUES,
    KEYS + 1,
};

static const Kind TYPES = {
    {"()-[x:", "]->()"},
    "WITH total, x LIMIT 10000 RETURN DISTINCT total, [type(x)], " KEYS_WITH_VALUES
    ", labels(startNode(x)), labels(endNode(x))",
    TO_LABELS + 1,
};

typedef struct {
  SvOverview*     overview;
  SvNeo4j*        client;
  const SvConfig* config;
  SvError*        error;
} Sampler;

static SvText sample_statement(const Kind* kind, SvText name, SvArena* arena) {
  SvBuffer quoted = {0};
  sv_cypher_add_name(&quoted, name);
  const char* pattern = sv_arena_format(arena, "%s%s%s", kind->pattern[0],
                                        sv_buffer_finish(&quoted, arena).data, kind->pattern[1])
                            .data;
  return sv_arena_format(arena, "CALL () { MATCH %s RETURN count(x) AS total } MATCH %s %s",
                         pattern, pattern, kind->sample);
}

static bool applies_to(const SvNameRule* rule, const SvValue* names) {
  bool applies = rule->only_on.count == 0;
  for (size_t i = 0; i < names->count; ++i) {
    applies = applies || sv_text_list_has(&rule->only_on, names->items[i].text);
  }
  return applies;
}

static void add_properties(const Sampler* sampler, SvOverviewEntry* entry, const SvValue* row,
                           SvArena* scratch) {
  for (size_t i = 0; i < row[KEYS].count; ++i) {
    const SvText      key  = row[KEYS].items[i].text;
    const SvNameRule* rule = sv_name_rule(&sampler->config->property_names, key);
    if (rule && applies_to(rule, &row[OWN_NAMES])) {
      sv_overview_add_property(sampler->overview, entry, sv_name_rule_term(rule, key, scratch));
    }
  }
}

/// The entries of a node's labels, or one NULL if it has none in the overview.
static SvOverviewEntries ends_of(const Sampler* sampler, const SvValue* labels, SvArena* scratch) {
  SvOverviewEntries ends = {0};
  for (size_t i = 0; i < labels->count; ++i) {
    const SvTerm* term = sv_name_to_term(&sampler->config->labels, labels->items[i].text, scratch);
    SvOverviewEntry* entry = sv_overview_find(&sampler->overview->labels, term);
    if (entry) {
      SV_APPEND(scratch, &ends, entry);
    }
  }
  if (!ends.count) {
    SV_APPEND(scratch, &ends, NULL);
  }
  return ends;
}

static void add_links(const Sampler* sampler, SvOverviewEntry* type, const SvValue* row,
                      SvArena* scratch) {
  const SvOverviewEntries from = ends_of(sampler, &row[FROM_LABELS], scratch);
  const SvOverviewEntries to   = ends_of(sampler, &row[TO_LABELS], scratch);
  for (size_t i = 0; i < from.count; ++i) {
    for (size_t j = 0; j < to.count; ++j) {
      sv_overview_add_link(sampler->overview, type, (SvOverviewLink){from.items[i], to.items[j]});
    }
  }
}

static bool is_list_of_names(const SvValue* list) {
  bool fits = list->type == SV_VALUE_LIST;
  for (size_t i = 0; fits && i < list->count; ++i) {
    fits = list->items[i].type == SV_VALUE_STRING;
  }
  return fits;
}

static bool check_row(const Kind* kind, const SvValue* row, size_t width, SvError* error) {
  bool fits = width == kind->width && row[TOTAL].type == SV_VALUE_INTEGER;
  for (size_t i = OWN_NAMES; fits && i < width; ++i) {
    fits = is_list_of_names(&row[i]);
  }
  return fits || SV_FAIL(error, SV_UNAVAILABLE, "Neo4j's reply is not what was asked for");
}

static void sample(const Sampler* sampler, const Kind* kind, SvText name, const SvTerm* term,
                   SvOverviewEntries* entries) {
  const SvStatement statement = {.text = sample_statement(kind, name, sampler->overview->arena)};
  SvResult*         result =
      sv_neo4j_run(sampler->client, &statement, (SvRunOptions){0}, sampler->overview->watch, NULL);
  SvOverviewEntry* entry   = NULL;
  SvArena          scratch = {0};
  for (const SvValue* row; (row = sv_result_next(result, sampler->error)) &&
                           check_row(kind, row, sv_result_columns(result)->count, sampler->error);
       sv_arena_reset(&scratch)) {
    if (!entry && (entry = sv_overview_enter(sampler->overview, entries, term))) {
      entry->count += row[TOTAL].integer;
    }
    add_properties(sampler, entry, row, &scratch);
    if (kind == &TYPES) {
      add_links(sampler, entry, row, &scratch);
    }
  }
  sv_arena_free(&scratch);
  sv_result_free(result);
}

static bool sample_kind(const Sampler* sampler, const Kind* kind, const SvTextList* names,
                        const SvNameMapping* mapping, SvOverviewEntries* entries) {
  for (size_t i = 0; i < names->count && !sv_failed(sampler->error); ++i) {
    const SvTerm* term = sv_name_to_term(mapping, names->items[i], sampler->overview->arena);
    if (term && entries->count == SV_OVERVIEW_LIMIT) {
      sampler->overview->is_partial = true;
    } else if (term) {
      sample(sampler, kind, names->items[i], term, entries);
    }
  }
  return !sv_failed(sampler->error);
}

bool sv_overview_of_view(SvOverview* overview, SvNeo4j* client, const SvConfig* config,
                         SvError* error) {
  const Sampler sampler     = {overview, client, config, error};
  SvSchemaNames names       = {0};
  overview->label_predicate = config->label_predicate;
  return sv_schema_names((SvSchema){client, overview->watch, overview->arena}, &names, error) &&
         sample_kind(&sampler, &LABELS, &names.labels, &config->labels, &overview->labels) &&
         sample_kind(&sampler, &TYPES, &names.types, &config->edge_labels, &overview->types);
}
