#include "rdf/reader.h"
#include "rdf/writer.h"
#include "tests/unit/unit.h"

#define EX "http://example.org/"
#define DECLARED "@prefix : <" EX "> .\n"

static SvPrefix known_prefixes[] = {
    {SV_TEXT_INIT("old"), SV_TEXT_INIT("http://hidden.example/")},
    {SV_TEXT_INIT(""), SV_TEXT_INIT(EX)},
    {SV_TEXT_INIT("old"), SV_TEXT_INIT(EX "long/")},
};

static void check_short(SvTerm term, const char* expected) {
  const SvPrefixList prefixes = {known_prefixes, SV_COUNT(known_prefixes), 0};
  SvBuffer           out      = {0};
  sv_write_short_term(&out, &term, SV_SYNTAX_STAR, &prefixes);
  assert_text(sv_buffer_text(&out), expected);
  sv_buffer_free(&out);
}

TEST(strings_get_the_escapes_of_canonical_n_triples) {
  check_short(
      sv_literal(SV_TEXT("\0\b\t\n\v\f\r\"'\\\x1B\x7Fé\xEF\xBF\xBD\xEF\xBF\xBF"), SV_XSD_STRING),
      "\"\\u0000\\b\\t\\n\\u000B\\f\\r\\\"'\\\\\\u001B\\u007Fé\xEF\xBF\xBD\\uFFFF\"");
}

TEST(no_character_can_end_an_iri) {
  check_short(sv_iri(SV_TEXT("a:b> <c\n")), "<a:b\\u003E\\u0020\\u003Cc\\u000A>");
}

TEST(a_prefix_is_used_only_where_the_name_reads_back) {
  static const char* const cases[][2] = {
      {EX "a", ":a"},
      {EX, ":"},
      {EX "1.é-%20", ":1.é-%20"},
      {EX "long/a", "old:a"},
      {EX "a.", "<" EX "a.>"},
      {EX "-a", "<" EX "-a>"},
      {EX "a/b", "<" EX "a/b>"},
      {EX "a%2", "<" EX "a%2>"},
      {EX "×", "<" EX "×>"},
      {"http://hidden.example/a", "<http://hidden.example/a>"},
  };
  for (size_t i = 0; i < SV_COUNT(cases); ++i) {
    check_short(sv_iri(sv_text(cases[i][0])), cases[i][1]);
  }
}

TEST(a_value_is_bare_only_if_it_reads_back_with_its_datatype) {
  check_short(sv_literal(SV_TEXT("-01"), SV_XSD_INTEGER), "-01");
  check_short(sv_literal(SV_TEXT(".5"), SV_XSD_DECIMAL), ".5");
  check_short(sv_literal(SV_TEXT("1.E+3"), SV_XSD_DOUBLE), "1.E+3");
  check_short(sv_literal(SV_TEXT("true"), SV_XSD_BOOLEAN), "true");
  check_short(sv_literal(SV_TEXT("1"), SV_XSD_STRING), "\"1\"");
  check_short(sv_literal(SV_TEXT("1"), SV_XSD_BOOLEAN), "\"1\"^^<" SV_XSD "boolean>");
  check_short(sv_literal(SV_TEXT("1."), SV_XSD_DECIMAL), "\"1.\"^^<" SV_XSD "decimal>");
  check_short(sv_literal(SV_TEXT("1.5"), SV_XSD_DOUBLE), "\"1.5\"^^<" SV_XSD "double>");
  check_short(sv_literal(SV_TEXT("1e"), SV_XSD_DOUBLE), "\"1e\"^^<" SV_XSD "double>");
  check_short(sv_literal(SV_TEXT(""), SV_XSD_INTEGER), "\"\"^^<" SV_XSD "integer>");
}

static bool on_statement(void* writer, const SvQuad* quad, SvError* error) {
  return sv_graph_writer_add(writer, &quad->triple, quad->graph, error);
}

/// Reads TriG and writes it in `format`. `expected` is the result, or the message of the failure.
static void check_rewritten(const char* trig, const char* format, SvSyntax syntax,
                            const char* expected) {
  SvArena            arena    = {0};
  SvError            error    = {0};
  SvBuffer           out      = {0};
  const SvPrefixList prefixes = {known_prefixes + 1, 1, 0};
  SvGraphWriter*     writer =
      sv_graph_writer_new(sv_graph_format_find(sv_text(format)), syntax, &prefixes, &out, &arena);
  const SvReadOptions options = {
      .format = SV_READ_TRIG, .syntax = syntax, .on_statement = on_statement, .context = writer};
  sv_rdf_read_text(sv_arena_format(&arena, DECLARED "@prefix rdf: <" SV_RDF "> . %s", trig),
                   SV_TEXT("test"), &options, &error);
  sv_graph_writer_finish(writer);
  assert_text(sv_failed(&error) ? error.message : sv_buffer_text(&out), expected);
  sv_buffer_free(&out);
  sv_error_clear(&error);
  sv_arena_free(&arena);
}

TEST(turtle_groups_by_subject_and_predicate) {
  check_rewritten(":a a :T . :a :p 1 . :a :p 2 . :b :p 1 .", "Turtle", SV_SYNTAX_STAR,
                  DECLARED "\n:a a :T ;\n  :p 1 ,\n    2 .\n\n:b :p 1 .\n");
}

TEST(turtle_annotates_only_the_triple_just_written) {
  check_rewritten(":a :p :b . << :a :p :b >> :k 1, 2 ; :m 3 . :a :p :c . << :a :p :b >> :k 4 .",
                  "ttl", SV_SYNTAX_STAR,
                  DECLARED
                  "\n:a :p :b {| :k 1 , 2 ; :m 3 |} ,\n    :c .\n\n<< :a :p :b >> :k 4 .\n");
}

TEST(turtle_does_not_assert_a_triple_that_is_only_quoted) {
  check_rewritten("<< :a :p :b >> :k 1 . << << :a :p :b >> :k 1 >> :m 2 .", "ttl", SV_SYNTAX_STAR,
                  DECLARED "\n<< :a :p :b >> :k 1 {| :m 2 |} .\n");
}

TEST(turtle_keeps_reifiers_apart) {
  check_rewritten(":a :p :b . :e rdf:reifies <<( :a :p :b )>> ; :k 1 ."
                  ":f rdf:reifies <<( :a :p :b )>> . :e :k 'x'@ar--rtl .",
                  "ttl", SV_SYNTAX_RDF12,
                  DECLARED "\n:a :p :b ~ :e {| :k 1 |} ~ :f .\n\n:e :k \"x\"@ar--rtl .\n");
}

TEST(only_n_quads_holds_a_named_graph) {
  check_rewritten(":g { _:a :p <<( _:a :p 1 )>> }", "nq", SV_SYNTAX_RDF12,
                  "_:a <" EX "p> <<( _:a <" EX "p> \"1\"^^<" SV_XSD "integer> )>> <" EX "g> .\n");
  check_rewritten(":g { :a :p 1 }", "nt", SV_SYNTAX_STAR,
                  "the format nt cannot hold the named graph " EX "g");
}

TEST(an_extension_is_found_before_gz_in_any_case) {
  const SvFormatNames* turtle = &sv_graph_format_find(SV_TEXT("ttl"))->called;
  assert_true(sv_format_suits_path(turtle, SV_TEXT("a.b/c.TTL.gz")));
  assert_false(sv_format_suits_path(turtle, SV_TEXT("a.ttl/c")));
  assert_false(sv_format_suits_path(turtle, SV_TEXT("ttl")));
  assert_null(sv_graph_format_find(SV_TEXT("rdfxml")));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(strings_get_the_escapes_of_canonical_n_triples),
      cmocka_unit_test(no_character_can_end_an_iri),
      cmocka_unit_test(a_prefix_is_used_only_where_the_name_reads_back),
      cmocka_unit_test(a_value_is_bare_only_if_it_reads_back_with_its_datatype),
      cmocka_unit_test(turtle_groups_by_subject_and_predicate),
      cmocka_unit_test(turtle_annotates_only_the_triple_just_written),
      cmocka_unit_test(turtle_does_not_assert_a_triple_that_is_only_quoted),
      cmocka_unit_test(turtle_keeps_reifiers_apart),
      cmocka_unit_test(only_n_quads_holds_a_named_graph),
      cmocka_unit_test(an_extension_is_found_before_gz_in_any_case),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
