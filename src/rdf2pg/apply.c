#include "rdf2pg/apply.h"

#include "neo4j/quote.h"
#include "rdf/writer.h"
#include "rdf/xsd/value.h"
#include "rdf2pg/bind.h"
#include "rdf2pg/naming.h"
#include "sparql/execute.h"
#include "util/unicode.h"

typedef struct Listed Listed;

/// One of the elements that a set lists under one `?iri`.
struct Listed {
  const SvTerm* term;
  SvPgElement*  element;
  Listed*       next;
};

/// The nodes or the edges that a set lists.
typedef struct {
  SvTermList terms;
  SvTable    by_term; ///< Of the first Listed for each term
} Listing;

/// What tells an edge from all others.
typedef struct {
  SvPgName*     type;
  SvPgElement*  from;
  SvPgElement*  to;
  const SvTerm* iri; ///< May be NULL
  SvPgElement*  edge;
} EdgeKey;

typedef struct {
  SvPg*           graph;
  SvWatch*        watch;
  SvTable         edge_keys; ///< Of all sets
  Listing         nodes;
  Listing         edges;
  const SvPgRule* rule;
  SvArena         arena;
} Applier;

/// The terms in a rule's columns.
typedef struct {
  const SvTerm* at[SV_ROLE_MAX_COLUMNS];
} Cells;

static bool refuse(const Applier* applier, const Cells* cells, size_t column, const char* wanted,
                   SvError* error) {
  SvBuffer text = {0};
  if (cells->at[column]) {
    sv_write_term(&text, cells->at[column], applier->rule->query->syntax);
  } else {
    sv_buffer_add_string(&text, "unbound");
  }
  sv_error_set(error, SV_BAD_INPUT, "?%s must be %s, but in one solution it is %.*s",
               sv_pg_role_variable(applier->rule->role, column), wanted,
               SV_TEXT_ARGS(sv_buffer_text(&text)));
  sv_error_place(error, applier->rule->path, 0, 0);
  sv_buffer_free(&text);
  return false;
}

static bool check_node(const Applier* applier, const Cells* cells, size_t column, SvError* error) {
  const SvTerm* term = cells->at[column];
  if (!term || (term->kind != SV_TERM_IRI && term->kind != SV_TERM_BLANK)) {
    return refuse(applier, cells, column, "an IRI or a blank node", error);
  }
  return sv_pg_can_be_node(term) ||
         refuse(applier, cells, column, "short enough for Neo4j's index", error);
}

static bool check_name(const Applier* applier, const Cells* cells, size_t column, SvError* error) {
  const SvTerm* term = cells->at[column];
  if (!term || (term->kind != SV_TERM_IRI &&
                (term->kind != SV_TERM_LITERAL || !sv_cypher_is_name(term->text)))) {
    return refuse(applier, cells, column, "an IRI or a name", error);
  }
  // Cutting a name that no IRI stands behind would lose its end, and could make two names one.
  return term->kind == SV_TERM_IRI || sv_utf8_length(term->text) <= SV_PG_MAX_NAME_LENGTH ||
         refuse(applier, cells, column, "an IRI or a name of at most 200 characters", error);
}

static bool is_listed_as(const void* listed, const void* term) {
  return sv_term_equals(((const Listed*)listed)->term, term);
}

static Listed* find_listed(const Listing* listing, const SvTerm* term) {
  return sv_table_find(&listing->by_term, sv_term_hash(term), is_listed_as, term);
}

static void add_listed(Applier* applier, Listing* listing, const SvTerm* term,
                       SvPgElement* element) {
  Listed* first = find_listed(listing, term);
  if (first && (first->element == element || (first->next && first->next->element == element))) {
    return;
  }
  Listed* listed = SV_NEW(&applier->arena, Listed);
  if (first) {
    *listed     = (Listed){first->term, element, first->next};
    first->next = listed;
  } else {
    *listed = (Listed){sv_term_keep(term, &applier->arena), element, NULL};
    sv_table_add(&listing->by_term, sv_term_hash(term), listed);
    SV_APPEND(&applier->arena, &listing->terms, listed->term);
  }
}

static void clear_listing(Listing* listing) {
  sv_table_free(&listing->by_term);
  listing->terms.count = 0;
}

static bool take_node(Applier* applier, const Cells* cells, SvError* error) {
  if (!check_node(applier, cells, 0, error)) {
    return false;
  }
  SvPgElement* node = sv_pg_node(applier->graph, cells->at[0]);
  node->state       = SV_PG_NEW;
  add_listed(applier, &applier->nodes, node->term, node);
  return true;
}

static bool is_same_edge(const void* first, const void* second) {
  const EdgeKey* a = first;
  const EdgeKey* b = second;
  return a->type == b->type && a->from == b->from && a->to == b->to &&
         sv_term_equals(a->iri, b->iri);
}

/// `?iri` may also be a quoted triple or unbound. Such an edge is known by its type and its ends.
static bool take_edge(Applier* applier, const Cells* cells, SvError* error) {
  SvPg*         graph   = applier->graph;
  const SvTerm* term    = cells->at[0];
  const bool    has_iri = term && term->kind != SV_TERM_TRIPLE;
  if ((has_iri && !check_node(applier, cells, 0, error)) || !check_name(applier, cells, 1, error) ||
      !check_node(applier, cells, 2, error) || !check_node(applier, cells, 3, error)) {
    return false;
  }
  const EdgeKey key = {sv_pg_name(graph, SV_PG_TYPE, cells->at[1]), sv_pg_node(graph, cells->at[2]),
                       sv_pg_node(graph, cells->at[3]), has_iri ? term : NULL, NULL};
  uint64_t      hash = sv_hash_mix(sv_term_hash(key.iri), (uintptr_t)key.type);
  hash               = sv_hash_mix(sv_hash_mix(hash, (uintptr_t)key.from), (uintptr_t)key.to);

  EdgeKey* known = sv_table_find(&applier->edge_keys, hash, is_same_edge, &key);
  if (!known) {
    known       = SV_NEW(&applier->arena, EdgeKey);
    *known      = key;
    known->edge = sv_pg_add_edge(graph, key.type, key.from, key.to, term);
    known->iri  = has_iri ? known->edge->term : NULL;
    sv_table_add(&applier->edge_keys, hash, known);
  }
  if (term) {
    known->edge->term = known->edge->term ? known->edge->term : sv_term_keep(term, graph->arena);
    add_listed(applier, &applier->edges, term, known->edge);
  }
  return true;
}

static bool is_word(const SvTerm* term, const char* word) {
  return term->kind == SV_TERM_LITERAL && sv_text_is(term->text, word);
}

/// A label or a property of the elements that are listed under the solution's `?iri`. A solution
/// that leaves it unbound, as an OPTIONAL does, gives nothing.
static bool take_fact(Applier* applier, const Listing* listing, const Cells* cells,
                      SvError* error) {
  const bool is_label = applier->rule->role == SV_ROLE_LABELS;
  if (!cells->at[is_label ? 1 : 2] || (is_label && is_word(cells->at[1], SV_PG_RESOURCE))) {
    return true;
  }
  if (!check_name(applier, cells, 1, error)) {
    return false;
  }
  for (const Listed* listed = find_listed(listing, cells->at[0]); listed; listed = listed->next) {
    if (is_label) {
      sv_pg_add_label(applier->graph, listed->element, cells->at[1]);
    } else {
      sv_pg_add_value(applier->graph, listed->element, cells->at[1], cells->at[2]);
    }
  }
  return true;
}

/// The names that we give to all nodes are known by their text alone.
static const SvPgName* index_name(SvPg* graph, SvPgNameKind kind, const SvTerm* term) {
  static const SvPgName resource = {.text = SV_TEXT_INIT(SV_PG_RESOURCE)};
  static const SvPgName iri      = {.text = SV_TEXT_INIT(SV_PG_IRI)};

  if (kind == SV_PG_LABEL && is_word(term, SV_PG_RESOURCE)) {
    return &resource;
  }
  return kind == SV_PG_KEY && is_word(term, SV_PG_IRI) ? &iri : sv_pg_name(graph, kind, term);
}

static bool take_index(Applier* applier, const Cells* cells, SvError* error) {
  SvPg*     graph = applier->graph;
  SvPgIndex index = {0};
  if (cells->at[0] && (cells->at[0]->kind != SV_TERM_LITERAL ||
                       !sv_boolean_parse(cells->at[0]->text, &index.on_edges))) {
    return refuse(applier, cells, 0, "true or false", error);
  }
  if (!check_name(applier, cells, 1, error) || !check_name(applier, cells, 2, error)) {
    return false;
  }
  if (!is_word(cells->at[1], "*")) {
    index.owner = index_name(graph, index.on_edges ? SV_PG_TYPE : SV_PG_LABEL, cells->at[1]);
  }
  if (!is_word(cells->at[2], "_type_")) {
    index.key = index_name(graph, SV_PG_KEY, cells->at[2]);
  }
  SV_APPEND(graph->arena, &graph->indexes, index);
  return true;
}

static bool take_row(Applier* applier, const Listing* listing, SvRow row, SvVariable first,
                     SvError* error) {
  const SvPgRule* rule  = applier->rule;
  Cells           cells = {{first == SV_NOT_SELECTED ? NULL : row[first]}};
  for (size_t i = 1; sv_pg_role_variable(rule->role, i); ++i) {
    cells.at[i] = row[rule->columns[i]];
  }
  switch (rule->role) {
  case SV_ROLE_NODES:
    return take_node(applier, &cells, error);
  case SV_ROLE_EDGES:
    return take_edge(applier, &cells, error);
  case SV_ROLE_INDEXES:
    return take_index(applier, &cells, error);
  default:
    return take_fact(applier, listing, &cells, error);
  }
}

/// Runs the rule: for `count` terms of `listing` from `start` on, or as it is if that is NULL.
static bool run_rule(Applier* applier, const Listing* listing, size_t start, size_t count,
                     SvError* error) {
  SvArena        arena = {0};
  const SvQuery* query = applier->rule->query;
  SvVariable     first = applier->rule->columns[0];
  if (listing) {
    query =
        sv_pg_bind(query, (SvTermList){listing->terms.items + start, count, count}, &first, &arena);
  }
  const SvExecuteOptions options   = {.dataset = &applier->graph->input->dataset,
                                      .watch   = applier->watch};
  SvExecution*           execution = sv_execute(query, options, &arena, error);
  SvRow                  row       = NULL;
  while (!sv_failed(error) && (row = sv_execution_next_row(execution, error))) {
    take_row(applier, listing, row, first, error);
  }
  sv_arena_free(&arena);
  return !sv_failed(error);
}

static void run_for_each(Applier* applier, const Listing* listing, SvError* error) {
  const size_t step = sv_pg_binds_singly(applier->rule->query) ? 1 : listing->terms.count;
  for (size_t i = 0; i < listing->terms.count && !sv_failed(error); i += step) {
    run_rule(applier, listing, i, step, error);
  }
}

static void apply_rule(Applier* applier, const SvPgRule* rule, SvError* error) {
  applier->rule = rule;
  if (rule->on_nodes) {
    run_for_each(applier, &applier->nodes, error);
  }
  if (rule->on_edges) {
    run_for_each(applier, &applier->edges, error);
  }
  if (!rule->on_nodes && !rule->on_edges) {
    run_rule(applier, NULL, 0, 0, error);
  }
}

bool sv_pg_apply_rules(SvPg* graph, const SvPgRuleSet* sets, size_t count, SvWatch* watch,
                       SvError* error) {
  Applier applier = {.graph = graph, .watch = watch};
  size_t  done    = 0;
  for (const SvPgRuleSet* set = sets; set < sets + count; ++set) {
    for (SvPgRole role = 0; role < SV_ROLE_COUNT; ++role) {
      for (size_t i = 0; i < set->count && !sv_failed(error); ++i) {
        if (set->items[i].role == role) {
          apply_rule(&applier, &set->items[i], error);
          sv_watch_progress(watch, "rules applied", ++done);
        }
      }
    }
    clear_listing(&applier.nodes);
    clear_listing(&applier.edges);
  }
  sv_table_free(&applier.edge_keys);
  sv_arena_free(&applier.arena);
  return !sv_failed(error);
}
