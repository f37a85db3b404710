// What the evaluator asks of a source, as seen by one that takes as little as a source may.
#include "sparql/execute.h"
#include "sparql/parser.h"
#include "sparql/variables.h"
#include "tests/unit/unit.h"

/// Node i of the graph has `:next` i + 1, `:child` 2i + 1 and 2i + 2, and if it is even, `:half`.
enum { NODES = 255 };

/// Its terms last only for a row, like those that come over a network.
typedef struct {
  SvSource  source;
  SvSource* memory;
  size_t    requests;
  size_t    fetched;
  SvBuffer  offers; ///< A line for each that it took
} Frugal;

typedef struct {
  SvRows         rows;
  Frugal*        source;
  SvRows*        inner;
  SvVariableList needed;
  SvArena*       terms;
  const SvTerm** row;
  bool           has_started;
} FrugalRows;

static SvRow next_copied(SvRows* rows, SvError* error) {
  FrugalRows* self = (FrugalRows*)rows;
  self->source->requests += !self->has_started;
  self->has_started = true;
  sv_arena_reset(self->terms);
  SvRow row = self->inner->next(self->inner, error);
  for (size_t i = 0; row && i < self->needed.count; ++i) {
    SvTerm term                      = *row[self->needed.items[i]];
    term.lasting                     = false;
    self->row[self->needed.items[i]] = sv_term_keep(&term, self->terms);
  }
  self->source->fetched += row != NULL;
  return row ? self->row : NULL;
}

static void note_offer(Frugal* self, const SvOffer* offer) {
  for (size_t i = 0; i < offer->needed.count; ++i) {
    sv_buffer_format(&self->offers, "?%.*s ",
                     SV_TEXT_ARGS(offer->variables->items[offer->needed.items[i]].name));
  }
  sv_buffer_format(&self->offers, "%s%s%s%s;", offer->op->kind == SV_OP_JOIN ? "batch " : "",
                   offer->as_set ? "set " : "", offer->may_stop ? "stop " : "",
                   offer->hints.count ? "hint " : "");
}

static SvRows* take(SvSource* source, const SvOffer* offer, SvText* reason, SvError* error) {
  Frugal*     self    = (Frugal*)source;
  const SvOp* op      = offer->op;
  const bool  batched = op->kind == SV_OP_JOIN && op->input->kind == SV_OP_VALUES &&
                       op->input->row_count <= source->batch_size &&
                       sv_op_certain(op->input, offer->arena).count == op->input->variables.count;
  if ((batched ? op->right : op)->triples.count != 1) {
    *reason = SV_TEXT("more than a pattern");
    return NULL;
  }
  note_offer(self, offer);
  FrugalRows* rows = SV_NEW(offer->arena, FrugalRows);
  *rows            = (FrugalRows){.rows.next = next_copied,
                                  .source    = self,
                                  .inner     = self->memory->take(self->memory, offer, reason, error),
                                  .needed    = offer->needed,
                                  .row = SV_NEW_ARRAY(offer->arena, const SvTerm*, offer->variables->count)};
  rows->terms      = sv_arena_child(offer->arena);
  return &rows->rows;
}

/// Spells every integer without leading zeros.
static const SvTerm* respell(SvSource* source, const SvTerm* literal, SvArena* arena) {
  (void)source;
  SvTerm term = *literal;
  while (term.text.length > 1 && term.text.data[0] == '0') {
    term.text = (SvText){term.text.data + 1, term.text.length - 1};
  }
  return sv_term_new(arena, term);
}

static const SvTerm* node(size_t number, SvArena* arena) {
  return sv_term_new(arena, sv_iri(sv_arena_format(arena, "urn:n%zu", number)));
}

static SvGraph* make_graph(SvArena* arena) {
  static const SvTerm next  = SV_IRI_INIT("urn:next");
  static const SvTerm child = SV_IRI_INIT("urn:child");
  static const SvTerm half  = SV_IRI_INIT("urn:half");
  SvGraph*            graph = sv_graph_new(arena);
  for (size_t i = 0; i < NODES; ++i) {
    const SvTerm number = sv_literal(sv_arena_format(arena, "%zu", i / 2), SV_XSD_INTEGER);
    sv_graph_add(graph, &(SvTriple){.terms = {node(i, arena), &next, node(i + 1, arena)}});
    if (i > 0) {
      sv_graph_add(graph, &(SvTriple){.terms = {node((i - 1) / 2, arena), &child, node(i, arena)}});
    }
    if (i % 2 == 0) {
      sv_graph_add(graph, &(SvTriple){.terms = {node(i, arena), &half, &number}});
    }
  }
  sv_graph_index(graph);
  return graph;
}

typedef struct {
  SvArena      arena;
  SvWatch      watch;
  SvError      error;
  Frugal       frugal;
  SvDataset    dataset;
  SvExecution* execution;
} Trial;

static void begin(Trial* trial, const char* text, size_t batch_size) {
  SvArena* arena = &trial->arena;
  *trial         = (Trial){.dataset.default_graph = &trial->frugal.source};
  trial->frugal =
      (Frugal){{.take = take, .respell = respell, .name = "Frugal", .batch_size = batch_size},
               .memory = sv_memory_source_new(make_graph(arena), arena)};
  const SvQuery* query = sv_parse_query(sv_arena_format(arena, "PREFIX : <urn:> %s", text),
                                        &(SvParseOptions){0}, arena, &trial->error);
  assert_non_null(query);
  const SvExecuteOptions options = {.dataset = &trial->dataset, .watch = &trial->watch};
  trial->execution               = sv_execute(query, options, arena, &trial->error);
  assert_non_null(trial->execution);
}

static size_t count_rows(Trial* trial) {
  size_t count = 0;
  while (sv_execution_next_row(trial->execution, &trial->error)) {
    ++count;
  }
  assert_int_equal(trial->error.status, SV_OK);
  return count;
}

static void end(Trial* trial) {
  sv_buffer_free(&trial->frugal.offers);
  sv_arena_free(&trial->arena);
  assert_int_equal(trial->watch.budget.used, 0);
}

static void expect_requests(const char* query, size_t batch_size, size_t rows, size_t requests) {
  Trial trial;
  begin(&trial, query, batch_size);
  const size_t count = count_rows(&trial);
  if (count != rows || trial.frugal.requests != requests) {
    fail_msg("%zu rows in %zu requests for %s", count, trial.frugal.requests, query);
  }
  end(&trial);
}

static void expect_offers(const char* query, const char* offers) {
  Trial trial;
  begin(&trial, query, 1000);
  count_rows(&trial);
  assert_text(sv_buffer_text(&trial.frugal.offers), offers);
  end(&trial);
}

TEST(joins_of_every_kind_send_batches) {
  expect_requests("SELECT * { ?a :next ?b . ?b :half ?h }", 100, 127, 4);
  expect_requests("SELECT * { ?a :next ?b OPTIONAL { ?b :half ?h } }", 100, 255, 4);
  expect_requests("SELECT * { ?a :next ?b MINUS { ?b :half ?h } }", 100, 128, 4);
  expect_requests("SELECT * { ?a :next ?b FILTER NOT EXISTS { ?b :half ?h } }", 100, 128, 4);
  expect_requests("SELECT (EXISTS { ?b :half ?h } AS ?e) { ?a :next ?b }", 100, 255, 4);
}

TEST(a_filter_that_sees_outer_variables_is_batched_too) {
  expect_requests("SELECT * { ?a :next ?b FILTER EXISTS { ?c :child ?b FILTER(?c = ?a) } }", 100, 1,
                  4);
  expect_requests(
      "SELECT * { ?a :next ?b OPTIONAL { ?b :half ?h FILTER EXISTS { ?a :child [] } } }", 1000, 255,
      3);
}

TEST(a_large_left_side_fetches_the_right_side_once) {
  expect_requests("SELECT * { ?a :next ?b . ?b :half ?h }", 4, 127, 1 + 15 + 1);
  expect_requests("SELECT * { ?a :next ?b OPTIONAL { ?b :half ?h FILTER(?a != :n1) } }", 4, 255,
                  17);
  expect_requests("SELECT * { ?a :next ?b MINUS { ?b :half ?h } }", 4, 128, 17);
  expect_requests("SELECT * { ?a :next ?b FILTER EXISTS { ?b :half ?h } }", 4, 127, 17);
}

TEST(a_right_side_that_is_larger_still_is_given_up) {
  // One attempt is made after 32 rows, and the rest goes in batches.
  expect_requests("SELECT * { ?a :half ?h OPTIONAL { ?a ?p ?o FILTER(isIRI(?o)) } }", 2, 256,
                  1 + 64 + 1);
}

TEST(a_side_with_nothing_to_look_up_by_is_fetched_once) {
  expect_requests("SELECT * { ?a :next ?b OPTIONAL { ?c :half 7 } }", 10, 255, 2);
  expect_requests("SELECT * { ?a :next ?b FILTER EXISTS { ?c :half ?h } }", 10, 255, 2);
  expect_requests("SELECT * { ?a :next ?b MINUS { ?c :half ?h } }", 10, 255, 1);
}

TEST(a_path_asks_once_for_each_level) {
  expect_requests("SELECT * { :n0 :child+ ?x }", 1000, 254, 8);
  expect_requests("SELECT * { ?x :child* :n254 }", 1000, 8, 8);
  expect_requests("SELECT * { VALUES ?a { :n1 :n2 } ?a :child+ ?x }", 1000, 252, 7);
  expect_requests("SELECT * { ?a :child+ ?x }", 1000, 1538, 1);
  expect_requests("ASK { :n0 :child+ :n3 }", 1000, 1, 2);
}

TEST(patterns_that_meet_through_a_path_are_not_multiplied) {
  Trial trial;
  begin(&trial, "SELECT * { ?a :next ?z . ?a :child+ ?b . ?b :half 63 }", 1000);
  assert_int_equal(count_rows(&trial), 6);
  assert_int_equal(trial.frugal.fetched, 1 + 6 + 6);
  end(&trial);
}

TEST(the_bind_joins_of_federation_engines_are_one_request) {
  static const char* const queries[] = {
      "SELECT * { ?a :half ?h FILTER(?a = :n0 || :n2 = ?a || sameTerm(?a, :n4) || ?a = :n0) }",
      "SELECT * { ?a :half ?h FILTER(?a IN (:n0, :n1, :n2, :n4)) }",
      "SELECT * { ?a :next ?b FILTER((?a = :n0 && ?b = :n1) || (?b = :n2 && ?a = :n1) ||"
      "                              (?a = :n2 && ?b = :n3) || (?a = :n3 && ?b = :n9)) }",
      "SELECT * { { :n0 :half ?h_0 } UNION { :n1 :half ?h_1 } UNION { :n2 :half ?h_2 } UNION"
      "           { :n4 :half ?h_3 } }",
      "SELECT * { { :n0 :half ?h BIND(0 AS ?i) } UNION { :n1 :half ?h BIND(1 AS ?i) } UNION"
      "           { :n2 :half ?h BIND(2 AS ?i) } UNION { :n4 :half ?h BIND(3 AS ?i) } }",
      "SELECT * { { ?a0 :half [] FILTER(?a0 = :n0) } UNION { ?a1 :half [] FILTER(?a1 = :n1) } UNION"
      "           { ?a2 :half [] FILTER(?a2 = :n2) } UNION { VALUES ?a3 { :n4 } ?a3 :half [] } }",
  };
  for (size_t i = 0; i < SV_COUNT(queries); ++i) {
    Trial trial;
    begin(&trial, queries[i], 1000);
    assert_int_equal(count_rows(&trial), 3);
    assert_int_equal(trial.frugal.requests, 1);
    assert_int_equal(trial.frugal.fetched, 3);
    end(&trial);
  }
}

TEST(an_offer_says_what_is_done_with_its_answer) {
  expect_offers("SELECT ?b { ?a :next ?b }", "?b ;");
  expect_offers("SELECT DISTINCT ?b { ?a :next ?b } LIMIT 3", "?b set stop ;");
  expect_offers("ASK { ?a :next ?b }", "set stop ;");
  expect_offers("SELECT ?a { ?a :half ?h FILTER(?h > 3) } ORDER BY ?a LIMIT 3", "?a ?h hint ;");
  expect_offers("SELECT (COUNT(*) AS ?n) { ?a :half ?h BIND(STR(?h) AS ?unused) }", ";");
  expect_offers("SELECT (MAX(?h) AS ?n) { ?a :half ?h }", "?h set ;");
  expect_offers("SELECT DISTINCT (RAND() AS ?r) { ?a :half ?h }", ";");
  expect_offers("SELECT ?a { ?a :next ?b MINUS { ?b :half ?h } }", "?a ?b ;?b batch set ;");
}

TEST(a_hint_stops_where_dropping_rows_would_change_the_answer) {
  expect_offers("SELECT ?a { ?a :next ?b OPTIONAL { ?b :half ?h } FILTER(!BOUND(?h)) }",
                "?a ?b ;?b ?h batch ;");
  expect_offers("SELECT ?h { { SELECT ?h { ?a :half ?h } LIMIT 5 } FILTER(?h > 3) }", "?h stop ;");
}

TEST(literals_of_patterns_take_the_spelling_of_the_source) {
  expect_requests("SELECT * { ?a :half 007 }", 10, 1, 1);
  expect_requests("SELECT * { VALUES ?h { 007 } ?a :half ?h }", 10, 1, 1);
  expect_requests("SELECT * { ?a :half+ 007 }", 10, 1, 2);
  expect_requests("SELECT * { ?a :half ?h FILTER(sameTerm(?h, 007)) }", 10, 0, 1);
}

TEST(what_needs_no_data_costs_no_request) {
  expect_requests("SELECT * { ?a :next ?b FILTER(1 > 2) }", 10, 0, 0);
  expect_requests("SELECT * { ?a :next ?b } LIMIT 0", 10, 0, 0);
  expect_requests("SELECT (1 + 1 AS ?two) {}", 10, 1, 0);
}

TEST(an_explanation_requests_nothing) {
  Trial    trial;
  SvBuffer plan = {0};
  begin(&trial, "SELECT ?x { ?a :half 1 OPTIONAL { ?a :child+ ?x } }", 10);
  assert_true(sv_execution_explain(trial.execution, &plan, &trial.error));
  assert_text(sv_buffer_text(&plan), "Project ?x\n"
                                     "  Optional on ?a\n"
                                     "    Frugal\n"
                                     "    Path, breadth first (local: more than a pattern)\n"
                                     "      Frugal\n");
  assert_int_equal(trial.frugal.requests, 0);
  assert_int_equal(count_rows(&trial), 126);
  sv_buffer_free(&plan);
  end(&trial);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(joins_of_every_kind_send_batches),
      cmocka_unit_test(a_filter_that_sees_outer_variables_is_batched_too),
      cmocka_unit_test(a_large_left_side_fetches_the_right_side_once),
      cmocka_unit_test(a_right_side_that_is_larger_still_is_given_up),
      cmocka_unit_test(a_side_with_nothing_to_look_up_by_is_fetched_once),
      cmocka_unit_test(a_path_asks_once_for_each_level),
      cmocka_unit_test(patterns_that_meet_through_a_path_are_not_multiplied),
      cmocka_unit_test(the_bind_joins_of_federation_engines_are_one_request),
      cmocka_unit_test(an_offer_says_what_is_done_with_its_answer),
      cmocka_unit_test(a_hint_stops_where_dropping_rows_would_change_the_answer),
      cmocka_unit_test(literals_of_patterns_take_the_spelling_of_the_source),
      cmocka_unit_test(what_needs_no_data_costs_no_request),
      cmocka_unit_test(an_explanation_requests_nothing),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
