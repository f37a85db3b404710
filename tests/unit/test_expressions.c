#include "rdf/writer.h"
#include "sparql/expr/aggregate.h"
#include "sparql/expr/evaluate.h"
#include "sparql/expr/order.h"
#include "sparql/parser.h"
#include "tests/unit/unit.h"

/// An expression, and the term that it gives or NULL for a type error.
typedef struct {
  const char* expression;
  const char* result;
} Case;

typedef struct {
  SvSyntax syntax;
  SvWatch  watch;
  SvError  error;
  SvArena  arena;
} Run;

static void finish(Run* run) {
  sv_error_clear(&run->error);
  sv_arena_free(&run->arena);
}

/// The value of an expression in which every variable is unbound.
static const SvTerm* evaluate(Run* run, const char* expression) {
  const SvParseOptions options = {.base = SV_TEXT("http://example.org/a/"), .syntax = run->syntax};
  const SvText         text =
      sv_arena_format(&run->arena, "PREFIX xsd: <" SV_XSD "> ASK { FILTER(%s) }", expression);
  const SvQuery* query = sv_parse_query(text, &options, &run->arena, &run->error);
  if (!query) {
    fail_msg("%s: %.*s", expression, SV_TEXT_ARGS(run->error.message));
    return NULL;
  }
  const SvExprContext context = sv_expr_context(query->base, run->syntax, &run->watch, &run->arena);
  SvRow               row     = SV_NEW_ARRAY(&run->arena, const SvTerm*, query->variables.count);
  return sv_expr_evaluate(&context, query->root->expr, row, &run->arena, &run->error);
}

static void assert_gives(Run* run, const SvTerm* actual, Case expected) {
  assert_false(sv_failed(&run->error));
  if (!sv_term_equals(actual, expected.result ? evaluate(run, expected.result) : NULL)) {
    SvBuffer text = {0};
    if (actual) {
      sv_write_term(&text, actual, run->syntax);
    }
    fail_msg("%s gives [%s]", expected.expression, sv_buffer_finish(&text, &run->arena).data);
  }
}

static void check(const Case* cases, size_t count, SvSyntax syntax) {
  Run run = {.syntax = syntax};
  for (size_t i = 0; i < count; ++i) {
    assert_gives(&run, evaluate(&run, cases[i].expression), cases[i]);
  }
  finish(&run);
}

TEST(an_error_counts_only_where_it_could_change_the_outcome) {
  static const Case cases[] = {
      {"?u || true", "true"},
      {"?u || false || false", NULL},
      {"?u && false", "false"},
      {"true && 1 && 'a'", "true"},
      {"!?u", NULL},
      {"IF(0, 1/0, 2)", "2"},
      {"IF(?u, 1, 2)", NULL},
      {"COALESCE(?u, 1/0, 3)", "3"},
      {"BOUND(?u)", "false"},
      {"1 IN (1/0, 1.0)", "true"},
      {"1 IN (1/0, 2)", NULL},
      {"1 NOT IN (2, 'a')", "true"},
      {"?u IN ()", "false"},
      {"<x:unknown>(1)", NULL},
      {"!'NaN'^^xsd:double", "true"},
      {"!'x'^^xsd:integer", "true"},
      {"!'a'@en", "false"},
      {"!<x:a>", NULL},
  };
  check(cases, SV_COUNT(cases), SV_SYNTAX_STAR);
}

TEST(terms_are_equal_by_value_where_the_value_is_known) {
  static const Case cases[] = {
      {"1 = 1.0e0", "true"},
      {"'1'^^xsd:byte = 1.0", "true"},
      {"9007199254740993 = 9007199254740992", "false"},
      {"1 = 'a'", "false"},
      {"'a'@en = 'a'", "false"},
      {"'a'^^<x:t> = 'a'^^<x:t>", "true"},
      {"'a'^^<x:t> != 'b'^^<x:t>", NULL},
      {"'NaN'^^xsd:double = 'NaN'^^xsd:double", "false"},
      {"sameTerm(1, 01)", "false"},
      {"'2020-01-01T01:00:00+01:00'^^xsd:dateTime = '2020-01-01T00:00:00Z'^^xsd:dateTime", "true"},
      {"'2020-01-01T00:00:00'^^xsd:dateTime = '2020-01-01T00:00:00Z'^^xsd:dateTime", "false"},
      {"'PT24H'^^xsd:duration = 'P1D'^^xsd:dayTimeDuration", "true"},
      {"<< <x:a> <x:b> 1 >> = << <x:a> <x:b> 1.0 >>", "true"},
  };
  check(cases, SV_COUNT(cases), SV_SYNTAX_STAR);
}

TEST(only_values_of_one_type_are_ordered) {
  static const Case cases[] = {
      {"false < true", "true"},
      {"'z' < 'é'", "true"},
      {"'a'@en < 'b'@en", "true"},
      {"'a'@en < 'b'@fr", NULL},
      {"1 < 'a'", NULL},
      {"<x:a> < <x:b>", NULL},
      {"'NaN'^^xsd:double <= 1", "false"},
      {"0.1 >= 0.10000000000000000001", "false"},
      {"99999999999999999999999999999999999999 > 0.5", "true"},
      {"'10:00:00'^^xsd:time < '10:00:00.000000001'^^xsd:time", "true"},
      {"'2020-01-01'^^xsd:date < '2020-01-01T10:00:00'^^xsd:dateTime", NULL},
      {"'2020-01-01T00:00:00Z'^^xsd:dateTime < '2020-01-01T14:00:00'^^xsd:dateTime", NULL},
      {"'2020-01-01T00:00:00Z'^^xsd:dateTime < '2020-01-01T14:00:01'^^xsd:dateTime", "true"},
      {"'P1M'^^xsd:duration < 'P30D'^^xsd:duration", NULL},
      {"'P1M'^^xsd:duration < 'P32D'^^xsd:duration", "true"},
      {"<< <x:a> <x:b> 9 >> < << <x:a> <x:b> 10 >>", "true"},
  };
  check(cases, SV_COUNT(cases), SV_SYNTAX_STAR);
}

TEST(integers_are_exact_or_an_error) {
  static const Case cases[] = {
      {"9007199254740993 + 1", "9007199254740994"},
      {"9223372036854775807 + 1", NULL},
      {"-9223372036854775807 - 1", "-9223372036854775808"},
      {"ABS(-9223372036854775807 - 1)", NULL},
      {"7 / 2", "3.5"},
      {"1 / 0", NULL},
      {"1e0 / 0", "'INF'^^xsd:double"},
      {"0.1 + 0.2", "0.3"},
      {"0.1e0 + 0.2", "'0.30000000000000004'^^xsd:double"},
      {"'0.1'^^xsd:float * 3 - 0", "'0.3'^^xsd:float"},
      {"-(0e0)", "'-0'^^xsd:double"},
      {"+'1'", NULL},
      {"ABS(-1.5)", "1.5"},
      {"ROUND(-2.5)", "'-2'^^xsd:decimal"},
      {"ROUND(0.49999999999999994e0)", "'0'^^xsd:double"},
      {"CEIL(-1.5)", "'-1'^^xsd:decimal"},
      {"FLOOR(-1.5e0)", "'-2'^^xsd:double"},
      {"RAND() >= 0 && RAND() < 1 && RAND() != RAND()", "true"},
  };
  check(cases, SV_COUNT(cases), SV_SYNTAX_STAR);
}

TEST(dates_times_and_durations_have_arithmetic) {
  static const Case cases[] = {
      {"'2020-01-31'^^xsd:date + 'P1M'^^xsd:duration", "'2020-02-29'^^xsd:date"},
      {"'PT1H'^^xsd:duration + '23:30:00Z'^^xsd:time", "'00:30:00Z'^^xsd:time"},
      {"'2020-01-01T00:00:00'^^xsd:dateTime - 'PT0.5S'^^xsd:duration",
       "'2019-12-31T23:59:59.5'^^xsd:dateTime"},
      {"'2020-03-01'^^xsd:date - '2020-02-01'^^xsd:date", "'P29D'^^xsd:dayTimeDuration"},
      {"'2020-03-01Z'^^xsd:date - '2020-02-01'^^xsd:date", NULL},
      {"'999999999-12-31'^^xsd:date + 'P1D'^^xsd:duration", NULL},
      {"'P1M'^^xsd:duration - 'P1D'^^xsd:duration", NULL},
      {"-'P1M1D'^^xsd:duration", "'-P1M1D'^^xsd:duration"},
      {"1.5 * 'P1Y'^^xsd:yearMonthDuration", "'P1Y6M'^^xsd:yearMonthDuration"},
      {"'P1D'^^xsd:dayTimeDuration / 'PT16H'^^xsd:dayTimeDuration", "1.5"},
      {"YEAR('-0044-03-15'^^xsd:date)", "-44"},
      {"HOURS('2020-01-01'^^xsd:date)", NULL},
      {"SECONDS('10:00:01.000000001'^^xsd:time)", "1.000000001"},
      {"TIMEZONE('10:00:00-05:30'^^xsd:time)", "'-PT5H30M'^^xsd:dayTimeDuration"},
      {"TZ('10:00:00-05:30'^^xsd:time)", "'-05:30'"},
      {"TZ('10:00:00'^^xsd:time)", "''"},
      {"ADJUST('2020-01-01T00:00:00Z'^^xsd:dateTime, '-PT1H'^^xsd:dayTimeDuration)",
       "'2019-12-31T23:00:00-01:00'^^xsd:dateTime"},
      {"NOW() = NOW() && YEAR(NOW()) > 2020", "true"},
  };
  check(cases, SV_COUNT(cases), SV_SYNTAX_STAR);
}

TEST(strings_are_unicode_and_keep_their_language) {
  static const Case cases[] = {
      {"STRLEN('a😀é')", "3"},
      {"SUBSTR('a😀éb'@fr, 2, 2)", "'😀é'@fr"},
      {"SUBSTR('hello', 0, 2)", "'h'"},
      {"SUBSTR('hello', 2, 9223372036854775807)", "'ello'"},
      {"SUBSTR('hello', 3, -1)", "''"},
      {"UCASE('straße ﬁ ẞ'@de)", "'STRASSE FI ẞ'@de"},
      {"LCASE('İ ΟΔΟΣ Σ ΑΣΑ')", "'i̇ οδος σ ασα'"},
      {"STRSTARTS('abc'@en, 'a')", "true"},
      {"STRENDS('abc', 'c'@en)", NULL},
      {"CONTAINS('abc', '')", "true"},
      {"STRBEFORE('abc'@en, 'b')", "'a'@en"},
      {"STRAFTER('abc'@en, 'x')", "''"},
      {"CONCAT('a'@en, 'b'@en)", "'ab'@en"},
      {"CONCAT('a'@en, '', 'b', 'c', 'd')", "'abcd'"},
      {"CONCAT('a', 1)", NULL},
      {"ENCODE_FOR_URI('é /~')", "'%C3%A9%20%2F~'"},
      {"LANGMATCHES('en-GB', 'EN') && !LANGMATCHES('eng', 'en') && !LANGMATCHES('', '*')", "true"},
      {"MD5('abc')", "'900150983cd24fb0d6963f7d28e17f72'"},
      {"SHA1('')", "'da39a3ee5e6b4b0d3255bfef95601890afd80709'"},
  };
  check(cases, SV_COUNT(cases), SV_SYNTAX_STAR);
}

TEST(regular_expressions_are_xpaths) {
  static const Case cases[] = {
      {"REGEX('É', 'é', 'i')", "true"},
      {"REGEX('a\\n', 'a$')", "false"},
      {"REGEX('a\\nb', '^b$', 'm')", "true"},
      {"REGEX('a\\rb', '^b', 'm')", "false"},
      {"REGEX('a\\rb', 'a.b')", "false"},
      {"REGEX('a\\r\\nb', 'a..b', 's')", "true"},
      {"REGEX('a\\r\\nb', '\\\\nb') && REGEX('a\\r\\nb', '\\\\sb') && REGEX('a\\r\\nb', '[^a]b')",
       "true"},
      {"REGEX('a b', ' a [ ] b ', 'x')", "true"},
      {"REGEX('hello world', 'hello\\\\ sworld', 'x')", "true"},
      {"REGEX('[ a', '\\\\[ [ a-[a]] ( ?: \\\\p{ L } )', 'x')", "true"},
      {"REGEX('b', '( *ACCEPT)a', 'x')", NULL},
      {"REGEX('a', 'a{,2}')", NULL},
      {"REGEX('a', '[[:alpha:]]')", NULL},
      {"REGEX('A\\nb', '(?is)a.b')", "true"},
      {"REGEX('axb', 'a.b', 'q')", "false"},
      {"REGEX('é1', '^\\\\w\\\\d$') && !REGEX('_', '\\\\w')", "true"},
      {"REGEX('e', '[a-z-[aeiou]]')", "false"},
      {"REGEX('e', '^[a-z-[aeiou-[e]]]+$')", "true"},
      {"REGEX(' ', '[^\\\\S]') && REGEX('-', '[\\\\s-x]') && REGEX('x', '[\\\\S1]')", "true"},
      {"REGEX('a-1', '^\\\\i\\\\c*$')", "true"},
      {"REGEX('aλ', '^\\\\p{IsBasicLatin}\\\\p{IsGreek}$')", "true"},
      {"REGEX('a', '\\\\P{Ll}')", "false"},
      {"REGEX('a', '\\\\p{IsNowhere}')", NULL},
      {"REGEX('a', 'a)(')", NULL},
      {"REGEX('a', '[a')", NULL},
      {"REGEX('a', 'a{2,1}')", NULL},
      {"REGEX('a', '(*ACCEPT)')", NULL},
      {"REGEX('a', 'a\\\\K')", NULL},
      {"REGEX('a', 'a', 'g')", NULL},
      {"REGEX(<x:a>, 'a')", NULL},
      {"REPLACE('abab'@en, '(a)(x)?', '[$1$2$10\\\\$]')", "'[aa0$]b[aa0$]b'@en"},
      {"REPLACE('a.b', '.', '$', 'q')", "'a$b'"},
      {"REPLACE('é b', '\\\\b', '|')", "'|é| |b|'"},
      {"REPLACE('abc', 'x*', '-')", NULL},
      {"REPLACE('abc', 'b', '$')", NULL},
  };
  check(cases, SV_COUNT(cases), SV_SYNTAX_STAR);
}

TEST(terms_are_made_and_taken_apart) {
  static const Case cases[] = {
      {"STR(<x:a>)", "'x:a'"},
      {"STR(01)", "'01'"},
      {"STR(BNODE())", NULL},
      {"LANG('a'@EN)", "'en'"},
      {"DATATYPE('a'@en)", "<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>"},
      {"IRI('../b')", "<http://example.org/b>"},
      {"IRI('a b')", NULL},
      {"STRDT('1', xsd:integer)", "1"},
      {"STRLANG('a', 'EN-us')", "'a'@en-us"},
      {"STRLANG('a', 'en-')", NULL},
      {"STRLANG('a', 'zh-classical')", "'a'@zh-classical"},
      {"isNumeric('300'^^xsd:byte)", "false"},
      {"BNODE('a') = BNODE('a') && BNODE('a') != BNODE('b') && BNODE() != BNODE()", "true"},
      {"isIRI(UUID()) && REGEX(STRUUID(), '^[0-9a-f]{8}-[0-9a-f]{4}-4.{3}-[89ab].{3}-.{12}$')",
       "true"},
      {"OBJECT(TRIPLE(<x:a>, <x:b>, 1 + 1))", "2"},
      {"TRIPLE(1, <x:b>, 1)", NULL},
      {"SUBJECT(<x:a>)", NULL},
  };
  check(cases, SV_COUNT(cases), SV_SYNTAX_STAR);
}

TEST(a_cast_converts_the_value) {
  static const Case cases[] = {
      {"xsd:integer(' 12 ')", "12"},
      {"xsd:integer('1.5')", NULL},
      {"xsd:integer(-1.9e0)", "-1"},
      {"xsd:integer(1e19)", NULL},
      {"xsd:integer(true)", "1"},
      {"xsd:byte(128)", NULL},
      {"xsd:int('7')", "'7'^^xsd:int"},
      {"xsd:decimal(0.1e0)", "0.1"},
      {"xsd:decimal('INF'^^xsd:double)", NULL},
      {"xsd:float(0.1)", "'0.1'^^xsd:float"},
      {"xsd:boolean(0.0)", "false"},
      {"xsd:string(1.50)", "'1.5'"},
      {"xsd:string(999999.5e0)", "'999999.5'"},
      {"xsd:string(1e6)", "'1.0E6'"},
      {"xsd:string(1e-6)", "'0.000001'"},
      {"xsd:string(-0e0)", "'-0'"},
      {"xsd:string(xsd:float(-1e-7))", "'-1.0E-7'"},
      {"xsd:string(1e0 / 0)", "'INF'"},
      {"xsd:string(<x:a>)", "'x:a'"},
      {"xsd:date('2020-01-02T10:00:00+01:00'^^xsd:dateTime)", "'2020-01-02+01:00'^^xsd:date"},
      {"xsd:dateTime('2020-01-02'^^xsd:date)", "'2020-01-02T00:00:00'^^xsd:dateTime"},
      {"xsd:time('2020-01-02'^^xsd:date)", NULL},
      {"xsd:dayTimeDuration('P1M2D'^^xsd:duration)", "'P2D'^^xsd:dayTimeDuration"},
      {"xsd:date(1)", NULL},
  };
  check(cases, SV_COUNT(cases), SV_SYNTAX_STAR);
}

TEST(sparql_1_2_has_directions_and_stricter_rules) {
  static const Case cases[] = {
      {"STRLANGDIR('a', 'ar', 'rtl')", "'a'@ar--rtl"},
      {"STRLANGDIR('a', 'ar', 'RTL')", NULL},
      {"LANGDIR(UCASE('a'@en--ltr))", "'ltr'"},
      {"hasLANG('a'@en) && !hasLANGDIR('a'@en)", "true"},
      {"CONCAT('a'@en--ltr, 'b'@en)", "'ab'"},
      {"!'a'@en", NULL},
      {"TRIPLE(<<( <x:a> <x:b> 1 )>>, <x:b>, 1)", NULL},
  };
  check(cases, SV_COUNT(cases), SV_SYNTAX_RDF12);
}

TEST(a_runaway_match_fails_the_query_even_under_coalesce) {
  Run run = {0};
  assert_null(
      evaluate(&run, "COALESCE(REGEX('aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!', '(a+)+$'), 1)"));
  assert_int_equal(run.error.status, SV_BAD_INPUT);
  finish(&run);
}

TEST(a_valid_pattern_that_is_too_large_fails_the_query) {
  Run run = {0};
  assert_null(evaluate(&run, "COALESCE(REGEX('a', '((ab){1000}){1000}'), 1)"));
  assert_int_equal(run.error.status, SV_BAD_INPUT);
  finish(&run);
}

TEST(a_long_search_notices_the_deadline) {
  Run run = {.watch = {.deadline = sv_now() - 1}};
  assert_null(evaluate(&run, sv_arena_format(&run.arena, "REGEX('%01000d', '0+[12]')", 0).data));
  assert_int_equal(run.error.status, SV_TIMED_OUT);
  finish(&run);
}

TEST(a_growing_string_stops_at_the_budget) {
  Run         run   = {.watch = {.budget = {.limit = 10000}}};
  const char* zeros = sv_arena_format(&run.arena, "'%01000d'", 0).data;
  assert_null(
      evaluate(&run, sv_arena_format(&run.arena, "REPLACE(%s, '0', %s)", zeros, zeros).data));
  assert_int_equal(run.error.status, SV_OVER_BUDGET);
  finish(&run);
}

TEST(any_two_terms_have_an_order) {
  static const char* const rising[] = {
      "?u",
      "BNODE()",
      "<x:a>",
      "<x:b>",
      "'a'@en",
      "'a'@fr",
      "'b'^^<x:t>",
      "'2020-01-01T01:00:00+02:00'^^xsd:dateTime",
      "'2020-01-01T00:00:00'^^xsd:dateTime",
      "'1999-01-01'^^xsd:date",
      "'00:00:00'^^xsd:time",
      "'P30D'^^xsd:duration",
      "'P1M'^^xsd:duration",
      "''",
      "'z'",
      "'é'",
      "false",
      "true",
      "'-INF'^^xsd:double",
      "0.1e0",
      "0.10000000000000000001",
      "9",
      "10",
      "9007199254740992e0",
      "9007199254740993",
      "99999999999999999999999999999999999999",
      "1e38",
      "'NaN'^^xsd:double",
      "<< <x:a> <x:b> 9 >>",
      "<< <x:a> <x:b> 10 >>",
  };
  Run           run = {0};
  const SvTerm* terms[SV_COUNT(rising)];
  for (size_t i = 0; i < SV_COUNT(rising); ++i) {
    terms[i] = evaluate(&run, rising[i]);
    assert_int_equal(sv_term_order(terms[i], terms[i]), 0);
    for (size_t j = 0; j < i; ++j) {
      if (sv_term_order(terms[j], terms[i]) >= 0 || sv_term_order(terms[i], terms[j]) <= 0) {
        fail_msg("%s is not before %s", rising[j], rising[i]);
      }
    }
  }
  assert_int_equal(sv_term_order(evaluate(&run, "1"), evaluate(&run, "1e0")), 0);
  finish(&run);
}

TEST(aggregates_are_exact_and_spoilt_by_errors) {
  static const struct {
    SvAggregateKind kind;
    const char*     values[4];
    const char*     result;
  } cases[] = {
      {SV_AGGREGATE_COUNT, {"1", "?u", "'a'"}, "2"},
      {SV_AGGREGATE_SUM, {NULL}, "0"},
      {SV_AGGREGATE_SUM, {"1", "0.5"}, "1.5"},
      {SV_AGGREGATE_SUM, {"9223372036854775807", "1", "-2"}, "9223372036854775806"},
      {SV_AGGREGATE_SUM, {"9223372036854775807", "1"}, NULL},
      {SV_AGGREGATE_SUM, {"1", "'2'", "3"}, NULL},
      {SV_AGGREGATE_AVG, {"1", "2"}, "1.5"},
      {SV_AGGREGATE_MIN, {"10", "9.5", "1e1"}, "9.5"},
      {SV_AGGREGATE_MAX, {"'a'@en", "'a longer one'@en", "'b'@fr"}, "'b'@fr"},
      {SV_AGGREGATE_MAX, {"1", "?u"}, NULL},
      {SV_AGGREGATE_MAX, {NULL}, NULL},
      {SV_AGGREGATE_SAMPLE, {"?u", "1", "2"}, "1"},
      {SV_AGGREGATE_GROUP_CONCAT, {"''", "'a'@en", "'b'"}, "'|a|b'"},
      {SV_AGGREGATE_GROUP_CONCAT, {"'a'", "1"}, NULL},
  };
  Run run = {0};
  for (size_t i = 0; i < SV_COUNT(cases); ++i) {
    const SvAggregate aggregate   = {cases[i].kind, .argument = &(SvExpr){0},
                                     .separator = SV_TEXT("|")};
    SvAccumulator     accumulator = {0};
    for (const char* const* text = cases[i].values; *text; ++text) {
      Run           row   = {0};
      const SvTerm* value = evaluate(&row, *text);
      SvTerm        brief = value ? *value : (SvTerm){0};
      brief.lasting       = false;
      sv_accumulator_add(&accumulator, &aggregate, value ? &brief : NULL, &run.arena);
      finish(&row);
    }
    const Case expected = {sv_arena_format(&run.arena, "case %zu", i).data, cases[i].result};
    assert_gives(&run, sv_accumulator_result(&accumulator, &aggregate, &run.arena), expected);
  }
  finish(&run);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(an_error_counts_only_where_it_could_change_the_outcome),
      cmocka_unit_test(terms_are_equal_by_value_where_the_value_is_known),
      cmocka_unit_test(only_values_of_one_type_are_ordered),
      cmocka_unit_test(integers_are_exact_or_an_error),
      cmocka_unit_test(dates_times_and_durations_have_arithmetic),
      cmocka_unit_test(strings_are_unicode_and_keep_their_language),
      cmocka_unit_test(regular_expressions_are_xpaths),
      cmocka_unit_test(terms_are_made_and_taken_apart),
      cmocka_unit_test(a_cast_converts_the_value),
      cmocka_unit_test(sparql_1_2_has_directions_and_stricter_rules),
      cmocka_unit_test(a_runaway_match_fails_the_query_even_under_coalesce),
      cmocka_unit_test(a_valid_pattern_that_is_too_large_fails_the_query),
      cmocka_unit_test(a_long_search_notices_the_deadline),
      cmocka_unit_test(a_growing_string_stops_at_the_budget),
      cmocka_unit_test(any_two_terms_have_an_order),
      cmocka_unit_test(aggregates_are_exact_and_spoilt_by_errors),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
