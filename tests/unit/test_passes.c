// The graph plans that the passes make of queries, under the default configuration.
#include "cypher/passes/passes.h"
#include "sparql/parser.h"
#include "survey/json.h"
#include "tests/unit/unit.h"

/// 100 cities, and 10,000 people with an index on their names. Each person lives in a city and
/// knows five others, and two of those edges are parallel.
static const char survey_json[] =
    "[\"b\",10100,60000,"
    "[[[\"City\"],100,[[\"name\",100,100,16,0,0,100]]],"
    " [[\"Person\"],10000,[[\"age\",10000,80,4,0,7,10000],[\"name\",10000,9000,16,0,0,10000],"
    "                      [\"speaks\",5000,20,16,1,0,9000]]]],"
    "[[\"KNOWS\",50000,[[1,1,50000]],[[\"since\",50000,30,4,0,11,50000]],true,false],"
    " [\"LIVES_IN\",10000,[[1,0,10000]],[],false,false]],"
    "[[0,false,\"Person\",[\"name\"],false]],true]";

static const char prologue[] =
    "PREFIX p: <http://example.org/property/> PREFIX r: <http://example.org/relationship/> "
    "PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> SELECT * ";

typedef enum { NO_SURVEY, OUTDATED, CURRENT } Knowledge;

static SvFacts facts_of(Knowledge knowledge, SvArena* arena) {
  const SvSurvey* survey = sv_survey_from_json(sv_text(survey_json), arena);
  assert_non_null(survey);
  return (SvFacts){sv_config_default(arena), sv_model_at(0), knowledge == NO_SURVEY ? NULL : survey,
                   knowledge == CURRENT ? SV_ALL_DOUBTS
                                        : SV_ALL_DOUBTS & ~(SvDoubts)SV_DOUBT_SURVEY};
}

static SvPlan* forget_rows(SvPlanner* planner, SvPlan* plan) {
  (void)planner;
  plan->rows = 0;
  return plan;
}

/// The plan of a group after all passes, without its estimates; or else why there is none.
static SvText plan_of(Knowledge knowledge, const char* group, SvArena* arena) {
  SvError        error = {0};
  const SvQuery* query = sv_parse_query(sv_arena_format(arena, "%s%s", prologue, group),
                                        &(SvParseOptions){0}, arena, &error);
  assert_non_null(query);
  SvPlanner planner = {facts_of(knowledge, arena), &query->variables, .arena = arena};
  SvPlan*   plan    = sv_simplify_plan(&planner, sv_unfold(&planner, query->root->input));
  if (!planner.reason.length) {
    sv_order_plan(&planner, plan, (SvExprList){0});
    sv_collect_sets(&planner, plan, plan->possible, false);
  }
  if (planner.reason.length) {
    return planner.reason;
  }
  SvBuffer text = {0};
  plan          = sv_rewrite_plan(&planner, sv_label_starts(&planner, plan), forget_rows);
  sv_write_plan(&planner, plan, &query->prefixes, &text);
  return sv_buffer_finish(&text, arena);
}

static void assert_plan(Knowledge knowledge, const char* group, const char* expected) {
  SvArena arena = {0};
  assert_text(plan_of(knowledge, group, &arena), expected);
  sv_arena_free(&arena);
}

TEST(an_unlabelled_subject_may_be_a_node_or_an_edge) {
  assert_plan(NO_SURVEY, "{ ?x p:age ?v }",
              "one of\n"
              "  node ?x has age ?v\n"
              "  edge [] from [] to [] as ?x has age ?v\n");
}

TEST(a_label_rules_out_the_reading_as_an_edge) {
  assert_plan(NO_SURVEY, "{ ?x p:age ?v ; rdfs:label 'Person' }",
              "match\n"
              "  node ?x has the label Person\n"
              "  node ?x has age ?v\n");
}

TEST(a_current_survey_tells_what_has_a_key) {
  assert_plan(CURRENT, "{ ?x p:age ?v }",
              "match\n"
              "  node ?x has age ?v; known: only on Person, Integer, no lists\n");
  assert_plan(CURRENT, "{ ?x p:speaks ?v }",
              "match\n"
              "  node ?x has speaks ?v; known: only on Person, String, some lists\n");
}

TEST(what_a_current_survey_lacks_has_no_solution) {
  assert_plan(CURRENT, "{ ?x p:height ?v }", "nothing\n");
  assert_plan(CURRENT, "{ ?x rdfs:label 'City' ; r:KNOWS ?y }", "nothing\n");
}

TEST(an_outdated_survey_rules_nothing_out) {
  assert_plan(OUTDATED, "{ ?x rdfs:label 'City' ; r:KNOWS ?y }",
              "match\n"
              "  edge KNOWS from ?x to ?y\n"
              "  node ?x has the label City\n");
}

TEST(an_empty_branch_or_option_is_dropped) {
  const char* const plan = "match\n  edge LIVES_IN from ?x to ?c; known: no parallel edges\n";
  assert_plan(CURRENT, "{ { ?x r:LIVES_IN ?c } UNION { ?x r:OUT ?c } }", plan);
  assert_plan(CURRENT, "{ ?x r:LIVES_IN ?c OPTIONAL { ?c p:age ?a } }", plan);
  assert_plan(CURRENT, "{ ?x r:LIVES_IN ?c MINUS { ?c p:age ?a } }", plan);
}

TEST(edges_that_may_be_parallel_are_not_marked) {
  assert_plan(CURRENT, "{ ?x r:KNOWS ?y }", "match\n  edge KNOWS from ?x to ?y\n");
  assert_plan(OUTDATED, "{ ?x r:LIVES_IN ?y }", "match\n  edge LIVES_IN from ?x to ?y\n");
}

TEST(the_order_of_the_text_does_not_decide_the_start) {
  const char* const plan = "match\n"
                           "  node ?b has name \"Ann\"; known: only on Person, String, no lists\n"
                           "  edge KNOWS from ?a to ?b\n"
                           "  edge LIVES_IN from ?a to ?c; known: no parallel edges\n";
  assert_plan(CURRENT, "{ ?a r:LIVES_IN ?c . ?a r:KNOWS ?b . ?b p:name 'Ann' }", plan);
  assert_plan(CURRENT, "{ ?b p:name 'Ann' { ?a r:LIVES_IN ?c } { ?a r:KNOWS ?b } }", plan);
}

TEST(a_union_gets_the_bindings_of_a_selective_pattern_after_it) {
  assert_plan(CURRENT, "{ { ?a r:LIVES_IN ?x } UNION { ?a r:KNOWS ?x } ?a p:name 'Ann' }",
              "join\n"
              "  match\n"
              "    node ?a has name \"Ann\"; known: only on Person, String, no lists\n"
              "  union\n"
              "    match\n"
              "      edge LIVES_IN from ?a to ?x; known: no parallel edges\n"
              "    match\n"
              "      edge KNOWS from ?a to ?x\n");
}

TEST(a_path_comes_before_a_large_pattern_that_only_it_leads_to) {
  assert_plan(CURRENT, "{ ?b r:LIVES_IN ?c . ?a r:KNOWS? ?b . ?a p:name 'Ann' }",
              "join\n"
              "  match\n"
              "    node ?a has name \"Ann\"; known: only on Person, String, no lists\n"
              "  path KNOWS? from ?a to ?b\n"
              "  match\n"
              "    edge LIVES_IN from ?b to ?c; known: no parallel edges\n");
}

TEST(a_product_of_large_parts_is_left_to_the_evaluator) {
  assert_plan(CURRENT, "{ ?a r:KNOWS ?b . ?c r:LIVES_IN ?d }",
              "its patterns are not connected by nodes or edges");
}

TEST(an_exists_with_a_start_of_its_own_becomes_a_set) {
  assert_plan(CURRENT,
              "{ ?x r:LIVES_IN ?c FILTER NOT EXISTS { ?a p:name 'Ann' . ?a r:KNOWS? ?x } }",
              "join\n"
              "  ?x is none of\n"
              "    join\n"
              "      match\n"
              "        node ?a has name \"Ann\"; known: only on Person, String, no lists\n"
              "      path KNOWS? from ?a to ?x\n"
              "  match\n"
              "    edge LIVES_IN from ?x to ?c; known: no parallel edges\n");
}

TEST(an_exists_that_would_read_the_whole_graph_stays) {
  assert_plan(CURRENT, "{ ?x p:name 'Ann' FILTER EXISTS { ?x r:KNOWS ?y . ?y r:LIVES_IN ?c } }",
              "join, filter on ?x ?y ?c\n"
              "  match\n"
              "    node ?x has name \"Ann\"; known: only on City|Person, String, no lists\n"
              "  exists: match\n"
              "    edge KNOWS from ?x to ?y\n"
              "    edge LIVES_IN from ?y to ?c; known: no parallel edges\n");
}

TEST(a_part_that_only_tests_a_node_becomes_a_set_where_repeats_do_not_matter) {
  assert_plan(CURRENT,
              "{ SELECT DISTINCT ?x { ?x p:name 'Bob' . ?a p:name 'Ann' . ?a r:KNOWS? ?x } }",
              "distinct\n"
              "  select ?x\n"
              "    join\n"
              "      ?x is one of\n"
              "        join\n"
              "          match\n"
              "            node ?a has name \"Ann\"; known: only on City|Person, String, no lists\n"
              "          path KNOWS? from ?a to ?x\n"
              "      match\n"
              "        node ?x has name \"Bob\"; known: only on City|Person, String, no lists\n");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(an_unlabelled_subject_may_be_a_node_or_an_edge),
      cmocka_unit_test(a_label_rules_out_the_reading_as_an_edge),
      cmocka_unit_test(a_current_survey_tells_what_has_a_key),
      cmocka_unit_test(what_a_current_survey_lacks_has_no_solution),
      cmocka_unit_test(an_outdated_survey_rules_nothing_out),
      cmocka_unit_test(an_empty_branch_or_option_is_dropped),
      cmocka_unit_test(edges_that_may_be_parallel_are_not_marked),
      cmocka_unit_test(the_order_of_the_text_does_not_decide_the_start),
      cmocka_unit_test(a_union_gets_the_bindings_of_a_selective_pattern_after_it),
      cmocka_unit_test(a_path_comes_before_a_large_pattern_that_only_it_leads_to),
      cmocka_unit_test(a_product_of_large_parts_is_left_to_the_evaluator),
      cmocka_unit_test(an_exists_with_a_start_of_its_own_becomes_a_set),
      cmocka_unit_test(an_exists_that_would_read_the_whole_graph_stays),
      cmocka_unit_test(a_part_that_only_tests_a_node_becomes_a_set_where_repeats_do_not_matter),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
