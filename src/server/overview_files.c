// The graph is in memory, so SPARQL can count all of it. Properties and links come from samples.
#include "server/overview.h"

#include "rdf/vocabulary.h"
#include "sparql/execute.h"
#include "sparql/parser.h"

#define IS_EDGE "FILTER(!isTRIPLE(?s) && ?p != <" SV_RDF "type> && (isIRI(?o) || isBLANK(?o)))"
#define SAMPLE "{ SELECT * { ?s ?p ?o } LIMIT 100000 }"

enum { MOST_COLUMNS = 3 };

static void count(SvOverview* overview, SvOverviewEntries* entries, SvRow row) {
  SvOverviewEntry* entry = sv_overview_enter(overview, entries, row[0]);
  if (entry) {
    sv_text_to_integer(row[1]->text, &entry->count);
  }
}

static void on_class(SvOverview* overview, SvRow row) {
  count(overview, &overview->labels, row);
}

static void on_edge_type(SvOverview* overview, SvRow row) {
  count(overview, &overview->types, row);
}

static void on_property(SvOverview* overview, SvRow row) {
  sv_overview_add_property(overview, sv_overview_find(&overview->labels, row[0]), row[1]);
}

static void on_edge_property(SvOverview* overview, SvRow row) {
  sv_overview_add_property(overview, sv_overview_find(&overview->types, row[0]), row[1]);
}

static void on_link(SvOverview* overview, SvRow row) {
  const SvOverviewLink link = {sv_overview_find(&overview->labels, row[1]),
                               sv_overview_find(&overview->labels, row[2])};
  sv_overview_add_link(overview, sv_overview_find(&overview->types, row[0]), link);
}

typedef struct {
  const char* query;
  void (*on_row)(SvOverview* overview, SvRow row);
} Question;

static const Question QUESTIONS[] = {
    {"SELECT ?class (COUNT(*) AS ?n) { ?s a ?class FILTER(isIRI(?class)) } "
     "GROUP BY ?class ORDER BY DESC(?n)",
     on_class},
    {"SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o " IS_EDGE " } GROUP BY ?p ORDER BY DESC(?n)",
     on_edge_type},
    {"SELECT DISTINCT ?class ?p { " SAMPLE " ?s a ?class FILTER(isLITERAL(?o)) }", on_property},
    {"SELECT DISTINCT ?p ?key { { SELECT * { ?s ?p ?o {| ?key ?v |} FILTER(isLITERAL(?v)) } LIMIT "
     "100000 } }",
     on_edge_property},
    {"SELECT DISTINCT ?p ?from ?to { " SAMPLE
     " OPTIONAL { ?s a ?from } OPTIONAL { ?o a ?to } " IS_EDGE " }",
     on_link},
};

static bool ask(const Question* question, SvOverview* overview, const SvDataset* dataset,
                SvError* error) {
  SvArena                arena   = {.budget = &overview->watch->budget};
  const SvParseOptions   parsing = {.syntax = overview->model->syntax};
  const SvExecuteOptions options = {.dataset = dataset, .watch = overview->watch};
  const SvQuery*         query = sv_parse_query(sv_text(question->query), &parsing, &arena, error);
  SvExecution*           execution = query ? sv_execute(query, options, &arena, error) : NULL;
  for (SvRow row; execution && (row = sv_execution_next_row(execution, error));) {
    const SvTerm* columns[MOST_COLUMNS] = {0};
    for (size_t i = 0; i < query->columns.count; ++i) {
      columns[i] = row[query->columns.items[i]];
    }
    question->on_row(overview, columns);
  }
  sv_arena_free(&arena);
  return !sv_failed(error);
}

bool sv_overview_of_files(SvOverview* overview, const SvDataset* dataset, SvError* error) {
  overview->label_predicate = &sv_rdf_type;
  if (overview->model->syntax == SV_SYNTAX_STAR) {
    overview->model = sv_model_at(0); // For files, a model only chooses the syntax
  }
  for (size_t i = 0; i < SV_COUNT(QUESTIONS); ++i) {
    if (!ask(&QUESTIONS[i], overview, dataset, error)) {
      return false;
    }
  }
  return true;
}
