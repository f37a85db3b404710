// What the parser says about queries that are wrong, doubtful or too large.
#include "sparql/parser.h"
#include "tests/unit/reading.h"

static void note(void* notices, SvText notice) {
  sv_buffer_format(notices, "%.*s\n", SV_TEXT_ARGS(notice));
}

/// Parses a query, and returns its warnings.
static SvText parse(SvText text, SvSyntax syntax, SvArena* arena, SvError* error) {
  SvPrefix             prefix  = {SV_TEXT(""), SV_TEXT("e:")};
  SvBuffer             notices = {0};
  SvWatch              watch   = {.on_notice = note, .context = &notices};
  const SvParseOptions options = {
      .file = SV_TEXT("q"), .syntax = syntax, .prefixes = {&prefix, 1, 1}, .watch = &watch};
  const SvQuery* query = sv_parse_query(text, &options, arena, error);
  assert_int_equal(query == NULL, sv_failed(error));
  return sv_buffer_finish(&notices, arena);
}

static void assert_refused(SvText text, SvSyntax syntax, const char* expected) {
  SvArena arena = {0};
  SvError error = {0};
  assert_text(parse(text, syntax, &arena, &error), "");
  assert_refusal(&error, expected);
  sv_arena_free(&arena);
}

static void assert_warnings(SvText text, SvSyntax syntax, const char* expected) {
  SvArena      arena    = {0};
  SvError      error    = {0};
  const SvText warnings = parse(text, syntax, &arena, &error);
  assert_text(error.message, "");
  assert_text(*expected ? sv_text_slice(warnings, 0, strnlen(warnings.data, strlen(expected)))
                        : warnings,
              expected);
  sv_arena_free(&arena);
}

TEST(a_mistake_gets_its_place_and_remedy) {
  static const char* const cases[][2] = {
      {"", "q:1:1: expected SELECT, ASK, CONSTRUCT or DESCRIBE, but the text ends here"},
      {"SELECT * {\n  ?s ?p ?o\n  ?a ?b ?c }",
       "q:3:3: expected `.`, `;`, `,` or `}`, but found `?a`"},
      {"SELCT * {}", "did you mean SELECT?"},
      {"SELECT * WERE {}", "did you mean WHERE?"},
      {"ASK { ?s ?p ?o OPTONAL {} }", "did you mean OPTIONAL?"},
      {"ASK { FILTER(startsWith(?a, ?b)) }", "STRSTARTS"},
      {"ASK { FILTER contians(?a, 'b') }", "did you mean CONTAINS?"},
      {"ASK { ?s :name Alice }", "a string needs quotes"},
      {"ASK { ?s :name “Alice” }", "straight quotes"},
      {"ASK { ?s rdfs:label ?o }", "q:1:10: the prefix `rdfs:` is not declared"},
      {"ASK { ?s <knows> ?o }", "add BASE"},
      {"ASK { ?s <http://e/a b> ?o }", "q:1:21: an IRI cannot hold a space"},
      {"@prefix e: <e:> . ASK {}", "with no @"},
      {"PREFIX e: <e:> . ASK {}", "no `.` follows PREFIX"},
      {"MATCH (n) RETURN n", "looks like Cypher"},
      {"SELECT ?a, ?b {}", "no commas"},
      {"SELECT COUNT(*) {}", "(COUNT(?x) AS ?n)"},
      {"SELECT * {} LIMIT 1 ORDER BY ?a", "then LIMIT and OFFSET"},
      {"SELECT * {} ORDER BY ?a DESC", "DESC(?x)"},
      {"SELECT * {} LIMIT -1", "expected a number of rows"},
      {"ASK { FILTER ?a > 1 }", "in parentheses"},
      {"ASK { FILTER(?a == 1) }", "written ="},
      {"ASK { FILTER(?a <> 1) }", "written !="},
      {"ASK { FILTER(?a AND ?b) }", "written &&"},
      {"ASK { FILTER(NOT ?a) }", "written !"},
      {"ASK { FILTER(?a<?b&&?c>?d) }", "put spaces around"},
      {"ASK { // all\n}", "starts with #"},
      {"ASK { FILTER(SUBSTR(?a)) }", "SUBSTR takes at least 2 arguments, not 1"},
      {"ASK { FILTER(STR(?a, ?b)) }", "STR takes 1 argument, not 2"},
      {"ASK { FILTER(COUNT(?a) > 1) }", "use HAVING"},
      {"ASK { FILTER(:f(DISTINCT ?a)) }", "only a built-in aggregate"},
      {"SELECT (GROUP_CONCAT(?a, ',') AS ?b) {}", "SEPARATOR"},
      {"SELECT ?a (COUNT(*) AS ?n) { ?a :p ?b }", "SAMPLE(?a)"},
      {"SELECT ?a (COUNT(*) AS ?n) { ?a :p ?b } GRUOP BY ?a", "did you mean GROUP?"},
      {"SELECT ?a (1 AS ?a) {}", "?a is in use already"},
      {"ASK { ?a :p{1,3} ?b }", ":p/:p?/:p?"},
      {"ASK { _:x :p 1 OPTIONAL { _:x :q 2 } }", "use a variable"},
      {"ASK { _:x :p 1 {} _:x :q 2 }", "use a variable"},
  };
  for (size_t i = 0; i < SV_COUNT(cases); ++i) {
    assert_refused(sv_text(cases[i][0]), SV_SYNTAX_STAR, cases[i][1]);
  }
}

TEST(an_update_is_refused_because_the_view_is_read_only) {
  assert_refused(SV_TEXT("PREFIX e: <e:> insert data { e:a e:b e:c }"), SV_SYNTAX_STAR,
                 "q:1:16: SPARQL Update is refused: the view is read-only");
  assert_refused(SV_TEXT("WITH :g DELETE {} WHERE {}"), SV_SYNTAX_RDF12, "the view is read-only");
}

TEST(the_syntax_of_the_other_model_names_the_flag) {
  static const char* const rdf12[] = {
      "VERSION '1.2' ASK {}",      "ASK { ?r ?q <<( ?s ?p ?o )>> }",
      "ASK { ?s ?p ?o ~ ?r }",     "ASK { << ?s ?p ?o ~ ?r >> ?q 1 }",
      "ASK { << ?s ?p ?o >> . }",  "ASK { ?s ?p ?o {| :a 1 |} {| :b 2 |} }",
      "ASK { ?s ?p 'a'@he--rtl }", "ASK { FILTER hasLANG(?a) }",
      "ASK { FILTER(!!?a) }",
  };
  for (size_t i = 0; i < SV_COUNT(rdf12); ++i) {
    assert_refused(sv_text(rdf12[i]), SV_SYNTAX_STAR, "--model rdf12");
    assert_warnings(sv_text(rdf12[i]), SV_SYNTAX_RDF12, "");
  }
  assert_refused(SV_TEXT("ASK { BIND(<< :s :p :o >> AS ?t) }"), SV_SYNTAX_RDF12, "--model star");
  assert_refused(SV_TEXT("ASK { VALUES ?t { << :s :p :o >> } }"), SV_SYNTAX_RDF12, "--model star");
}

TEST(a_doubtful_query_gets_a_warning) {
  static const char* const cases[][2] = {
      {"ASK { BIND(<< ?s ?p ?o >> AS ?t) ?t :since ?y }",
       "q:1:12: BIND builds a triple and matches none, and nothing binds ?s before it. To match, "
       "write `<< ?s ?p ?o >> ?key ?value`"},
      {"ASK { ?s ?p ?o BIND(<< ?s ?p ?o >> AS ?t) }", ""},
      {"ASK { ?s ?p ?o FILTER EXISTS { BIND(<< ?s ?p ?o >> AS ?t) } }", ""},
      {"ASK { FILTER :f(1) }", "q:1:14: there is no function <e:f>"},
      {"ASK { SERVICE :s { FILTER :f(1) } }", ""},
      {"SELECT ?nmae { ?s :p ?name }",
       "q:1:8: ?nmae is selected, but nothing binds it; did you mean ?name"},
      {"SELECT (COUNT(*) AS ?n) {} HAVING(?n > 1)", "q:1:35: HAVING comes before SELECT"},
  };
  for (size_t i = 0; i < SV_COUNT(cases); ++i) {
    assert_warnings(sv_text(cases[i][0]), SV_SYNTAX_STAR, cases[i][1]);
  }
}

TEST(long_flat_chains_are_within_the_limits) {
  static const char* const chains[][3] = {
      {"ASK { {}", " UNION { ?a :p 1 }", "}"},  {"ASK { FILTER(?a", " || ?a = 1", ") }"},
      {"ASK {", " FILTER(?a && ?b)", "}"},      {"ASK { VALUES (?a ?b) {", " (:a 1)", "} }"},
      {"ASK { FILTER(?a IN (0", ", 1", ")) }"}, {"ASK { ?a :p", "|:p", " ?b }"},
  };
  for (size_t i = 0; i < SV_COUNT(chains); ++i) {
    SvArena arena = {0};
    assert_warnings(repeated(chains[i][0], chains[i][1], 20000, chains[i][2], &arena),
                    SV_SYNTAX_STAR, "");
    sv_arena_free(&arena);
  }
}

TEST(every_way_to_nest_meets_a_limit) {
  static const char* const nests[][2] = {
      {"ASK ", "{"},
      {"ASK {", "{ SELECT * {"},
      {"ASK {", "FILTER EXISTS {"},
      {"ASK {", "<< "},
      {"ASK {", "[ :p "},
      {"ASK {", "("},
      {"ASK { ?a ", "("},
      {"CONSTRUCT { ?a :p 1", " {| :p 1"},
      {"ASK { FILTER", "("},
      {"ASK { FILTER ", "STR("},
      {"ASK { FILTER(1", "+1"},
      {"ASK {", "OPTIONAL {}"},
      {"ASK { ?a :p+", "/:p+"},
      {"ASK { VALUES ?a {", "<< "},
  };
  for (size_t i = 0; i < SV_COUNT(nests); ++i) {
    SvArena arena = {0};
    assert_refused(repeated(nests[i][0], nests[i][1], 5000, " ?b", &arena), SV_SYNTAX_STAR,
                   "deeper than the limit");
    sv_arena_free(&arena);
  }
}

TEST(the_parse_stops_when_memory_runs_out) {
  SvWatch watch = {.budget.limit = 100000};
  SvArena text  = {0};
  SvArena arena = {.budget = &watch.budget};
  SvError error = {0};
  assert_null(sv_parse_query(repeated("ASK { VALUES ?a {", " 1", 10000, "} }", &text),
                             &(SvParseOptions){.watch = &watch}, &arena, &error));
  assert_int_equal(error.status, SV_OVER_BUDGET);
  sv_error_clear(&error);
  sv_arena_free(&arena);
  sv_arena_free(&text);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_mistake_gets_its_place_and_remedy),
      cmocka_unit_test(an_update_is_refused_because_the_view_is_read_only),
      cmocka_unit_test(the_syntax_of_the_other_model_names_the_flag),
      cmocka_unit_test(a_doubtful_query_gets_a_warning),
      cmocka_unit_test(long_flat_chains_are_within_the_limits),
      cmocka_unit_test(every_way_to_nest_meets_a_limit),
      cmocka_unit_test(the_parse_stops_when_memory_runs_out),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
