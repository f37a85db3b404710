#include "lpg2rdf/config.h"
#include "lpg2rdf/values.h"
#include "lpg2rdf/write.h"
#include "rdf/writer.h"
#include "tests/unit/unit.h"

#include <math.h>

#define EX "http://example.org/"
#define WKT "http://www.opengis.net/ont/geosparql#wktLiteral"
#define SCALAR(kind, string) \
  { .type = SV_VALUE_##kind, .text = SV_TEXT_INIT(string) }

static SvArena           arena;
static const SvValueForm natural = {SV_FORM_NATURAL, {0}};

static const SvTerm* iri(const char* text) {
  return sv_term_new(&arena, sv_iri(sv_text(text)));
}

static const SvTerm* typed(const char* lexical, const char* datatype) {
  return sv_term_new(&arena, sv_typed_literal(sv_text(lexical), sv_text(datatype)));
}

static SvText shown(const SvTerm* term) {
  SvBuffer text = {0};
  sv_write_term(&text, term, SV_SYNTAX_STAR);
  return sv_buffer_finish(&text, &arena);
}

static const struct {
  SvValue     value;
  const char* lexical;
  const char* datatype;
} examples[] = {
    {SCALAR(STRING, "1"), "1", SV_XSD "string"},
    {{SV_VALUE_BOOLEAN, .boolean = true}, "true", SV_XSD "boolean"},
    {{SV_VALUE_INTEGER, .integer = INT64_MIN}, "-9223372036854775808", SV_XSD "integer"},
    {{SV_VALUE_FLOAT, .real = 1}, "1", SV_XSD "double"},
    {{SV_VALUE_FLOAT, .real = -0.0}, "-0", SV_XSD "double"},
    {{SV_VALUE_FLOAT, .real = NAN}, "NaN", SV_XSD "double"},
    {{SV_VALUE_FLOAT, .real = -INFINITY}, "-INF", SV_XSD "double"},
    {SCALAR(BYTES, "AQI="), "AQI=", SV_XSD "base64Binary"},
    {SCALAR(BYTES, ""), "", SV_XSD "base64Binary"},
    {SCALAR(DATE, "+12345-01-01"), "12345-01-01", SV_XSD "date"},
    {SCALAR(DATE, "-0044-03-15"), "-0044-03-15", SV_XSD "date"},
    {SCALAR(LOCAL_TIME, "12:00"), "12:00:00", SV_XSD "time"},
    {SCALAR(LOCAL_TIME, "12:00:10.000"), "12:00:10", SV_XSD "time"},
    {SCALAR(TIME, "12:00:00.500-14:00"), "12:00:00.5-14:00", SV_XSD "time"},
    {SCALAR(TIME, "12:00+14:01"), "12:00:00+14:01", SV_NAMESPACE "time"},
    {SCALAR(LOCAL_DATE_TIME, "-0001-02-03T04:05"), "-0001-02-03T04:05:00", SV_XSD "dateTime"},
    {SCALAR(DATE_TIME, "+10000-01-01T00:00Z"), "10000-01-01T00:00:00Z", SV_XSD "dateTime"},
    {SCALAR(DATE_TIME, "2020-06-01T00:00:00.000000001+02:00[Europe/Paris]"),
     "2020-06-01T00:00:00.000000001+02:00", SV_XSD "dateTime"},
    {SCALAR(DATE_TIME, "1800-01-01T00:00:00+00:09:21[Europe/Paris]"),
     "1800-01-01T00:00:00+00:09:21", SV_NAMESPACE "dateTime"},
    {SCALAR(DURATION, "PT0S"), "PT0S", SV_XSD "duration"},
    {SCALAR(DURATION, "P1DT36H"), "P1DT36H", SV_XSD "duration"},
    {SCALAR(DURATION, "P-1Y-2M-3DT-4H-5M-6.7S"), "-P1Y2M3DT4H5M6.7S", SV_XSD "duration"},
    {SCALAR(DURATION, "PT-0.5S"), "-PT0.5S", SV_XSD "duration"},
    {SCALAR(DURATION, "P1DT-0.5S"), "P1DT-0.5S", SV_NAMESPACE "duration"},
    {SCALAR(DURATION, "PT2562047788015215H30M7S"), "PT2562047788015215H30M7S", SV_XSD "duration"},
    {SCALAR(POINT, "SRID=4326;POINT (180.0 2.5)"), "POINT(180 2.5)", WKT},
    {SCALAR(POINT, "SRID=9157;POINT Z (1.0E30 -0.0 3.0)"),
     "<urn:starview:cartesian-3d> POINT Z(1E30 -0 3)", WKT},
    {{SV_VALUE_OTHER, .text = SV_TEXT_INIT("[1]"), .type_name = SV_TEXT_INIT("Vector")},
     "[1]",
     SV_NAMESPACE "Vector"},
};

TEST(each_value_has_one_literal_and_is_found_from_it) {
  for (size_t i = 0; i < SV_COUNT(examples); ++i) {
    const SvTerm* literal = typed(examples[i].lexical, examples[i].datatype);
    assert_text(shown(sv_value_to_term(&examples[i].value, natural, &arena)), shown(literal).data);
    const SvValueList values = sv_term_to_values(literal, natural, &arena);
    assert_int_equal(values.count, 1);
    assert_int_equal(values.items[0].type, examples[i].value.type);
  }
}

TEST(values_are_found_in_the_spelling_that_neo4j_reads) {
  assert_text(sv_term_to_values(typed("12345-01-01", SV_XSD "date"), natural, &arena).items->text,
              "+12345-01-01");
  assert_text(sv_term_to_values(typed("-P1DT1M", SV_XSD "duration"), natural, &arena).items->text,
              "P-1DT-1M");
  assert_text(sv_term_to_values(typed("POINT(1 2)", WKT), natural, &arena).items->text,
              "SRID=4326;POINT (1 2)");
}

TEST(a_literal_that_no_value_gives_finds_none) {
  static const char* const literals[][2] = {
      {"01", SV_XSD "integer"},
      {"9223372036854775808", SV_XSD "integer"},
      {"1", SV_XSD "int"},
      {"1.5", SV_XSD "decimal"},
      {"1.0", SV_XSD "double"},
      {"1", SV_XSD "boolean"},
      {"AQJ=", SV_XSD "base64Binary"},
      {"2021-02-29", SV_XSD "date"},
      {"2020-01-01Z", SV_XSD "date"},
      {"24:00:00", SV_XSD "time"},
      {"12:00:00+00:00", SV_XSD "time"},
      {"12:00:00+15:00", SV_XSD "time"},
      {"12:00:00+18:01", SV_NAMESPACE "time"},
      {"12:00:00+01:00:00", SV_NAMESPACE "time"},
      {"12:00:00Z01:00", SV_XSD "time"},
      {"12:00:00.0000000001", SV_XSD "time"},
      {"P", SV_XSD "duration"},
      {"P1DT", SV_XSD "duration"},
      {"P12M", SV_XSD "duration"},
      {"P1.5D", SV_XSD "duration"},
      {"P999999999999Y", SV_XSD "duration"},
      {"P9223372036854775807Y", SV_XSD "duration"},
      {"P-1D", SV_NAMESPACE "duration"},
      {"PT1H-1M", SV_NAMESPACE "duration"},
      {"POINT(181 0)", WKT},
      {"POINT(0 91)", WKT},
      {"POINT(1 2 3)", WKT},
      {"<urn:starview:cartesian> POINT(INF 0)", WKT},
  };
  for (size_t i = 0; i < SV_COUNT(literals); ++i) {
    if (sv_term_to_values(typed(literals[i][0], literals[i][1]), natural, &arena).count) {
      fail_msg("found a value for %s", literals[i][0]);
    }
  }
}

TEST(respelling_gives_the_literal_of_the_same_value) {
  static const char* const cases[][3] = {
      {SV_XSD "double", "15e-1", "1.5"},       {SV_XSD "integer", "+007", "7"},
      {SV_XSD "boolean", "0", "false"},        {SV_XSD "time", "12:00:00.50-00:00", "12:00:00.5Z"},
      {SV_XSD "duration", "PT90M", "PT1H30M"}, {SV_XSD "duration", "P-1D", "P-1D"},
      {SV_XSD "decimal", "1.50", "1.50"},      {WKT, "POINT(1.0 2.50)", "POINT(1 2.5)"},
  };
  for (size_t i = 0; i < SV_COUNT(cases); ++i) {
    assert_text(shown(sv_literal_respell(typed(cases[i][1], cases[i][0]), &arena)),
                shown(typed(cases[i][2], cases[i][0])).data);
  }
}

TEST(a_language_or_iri_form_takes_only_the_strings_that_suit_it) {
  const SvValueForm english = {SV_FORM_LANGUAGE, SV_TEXT("en")};
  const SvValueForm link    = {SV_FORM_IRI, {0}};
  const SvTerm      hello   = sv_language_literal(SV_TEXT("hello"), SV_TEXT("en"));
  assert_int_equal(sv_term_to_values(&hello, english, &arena).count, 1);
  assert_int_equal(sv_term_to_values(&hello, natural, &arena).count, 0);
  assert_int_equal(sv_term_to_values(typed("hello", SV_XSD "string"), english, &arena).count, 0);
  assert_int_equal(sv_term_to_values(typed("1", SV_XSD "integer"), english, &arena).count, 1);
  assert_int_equal(sv_term_to_values(iri("urn:a"), link, &arena).count, 1);
  assert_int_equal(sv_term_to_values(typed("urn:a", SV_XSD "string"), link, &arena).count, 0);
  assert_int_equal(sv_term_to_values(typed("urn:a b", SV_XSD "string"), link, &arena).count, 1);
}

TEST(a_datatype_form_finds_each_type_with_that_lexical_form) {
  const SvValueForm form   = {SV_FORM_DATATYPE, SV_TEXT(SV_XSD "gYear")};
  const SvValueList values = sv_term_to_values(typed("999", SV_XSD "gYear"), form, &arena);
  assert_int_equal(values.count, 3);
  assert_text(values.items[0].text, "999");
  assert_int_equal(values.items[1].integer, 999);
  assert_true(values.items[2].real == 999);
}

TEST(a_float_as_a_decimal_has_no_exponent) {
  const SvValueForm form = {SV_FORM_DATATYPE, SV_TEXT(SV_XSD "decimal")};
  const struct {
    double      real;
    const char* lexical;
  } cases[] = {{1.25e22, "12500000000000000000000"}, {-1.5e-7, "-0.00000015"}, {0.5, "0.5"}};
  for (size_t i = 0; i < SV_COUNT(cases); ++i) {
    const SvValue value = sv_float_value(cases[i].real);
    const SvTerm* term  = sv_value_to_term(&value, form, &arena);
    assert_text(term->text, cases[i].lexical);
    assert_true(sv_term_to_values(term, form, &arena).items[1].real == cases[i].real);
  }
}

TEST(a_term_gives_only_names_whose_first_rule_gives_it) {
  SvError    error   = {0};
  SvNameRule rules[] = {
      {SV_NAME_FIXED, .name = SV_TEXT("b"), .term = iri(EX "a")},
      {SV_NAME_PREFIXED, .prefix = SV_TEXT(EX), .strip = SV_TEXT("ex__")},
      {SV_NAME_PREFIXED, .prefix = SV_TEXT(EX),
       .regex = sv_name_regex_new(SV_TEXT("a|a b|b|"), &arena, &error)},
  };
  const SvNameMapping mapping = {rules, SV_COUNT(rules), 0};
  assert_int_equal(sv_term_to_names(&mapping, iri(EX "a"), &arena).count, 3);
  assert_int_equal(sv_term_to_names(&mapping, iri(EX "b"), &arena).count, 1);
  assert_text(sv_term_to_names(&mapping, iri(EX "a%20b"), &arena).items[1], "a b");
  assert_int_equal(sv_term_to_names(&mapping, iri(EX "%61"), &arena).count, 0);
  assert_int_equal(sv_term_to_names(&mapping, iri(EX "%00"), &arena).count, 0);
  assert_int_equal(sv_term_to_names(&mapping, iri(EX), &arena).count, 1);
  assert_null(sv_name_to_term(&mapping, SV_TEXT("ab"), &arena));
  assert_null(sv_name_to_term(&mapping, SV_TEXT("a\n"), &arena));
}

TEST(a_regex_that_backtracks_without_end_still_decides) {
  SvError    error = {0};
  SvNameRule rule  = {.regex = sv_name_regex_new(SV_TEXT("(a+)+b|a*c"), &arena, &error)};
  assert_non_null(sv_name_rule(&(SvNameMapping){&rule, 1, 0},
                               SV_TEXT("aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaac")));
}

TEST(ids_are_read_only_as_they_are_written) {
  const SvNodeMapping mapping = {.id_prefix = SV_TEXT(EX)};
  const SvTerm        edge    = sv_blank(SV_TEXT("e12"));
  int64_t             id      = 0;
  assert_true(sv_term_to_node_id(&mapping, iri(EX "7"), &id) && id == 7);
  assert_true(sv_term_to_edge_id(&mapping, &edge, &id) && id == 12);
  assert_false(sv_term_to_node_id(&mapping, iri(EX "07"), &id));
  assert_false(sv_term_to_node_id(&mapping, iri(EX "-7"), &id));
  assert_false(sv_term_to_node_id(&(SvNodeMapping){0}, &edge, &id));
}

TEST(a_key_may_be_a_string_or_an_integer) {
  const SvKeyRule prefixed = {.prefix = SV_TEXT(EX)};
  assert_int_equal(sv_term_to_node_keys(&prefixed, iri(EX "-7"), &arena).items[1].integer, -7);
  assert_int_equal(sv_term_to_node_keys(&prefixed, iri(EX "07"), &arena).count, 1);
  assert_int_equal(sv_term_to_node_keys(&prefixed, iri(EX "a/b"), &arena).count, 0);
  assert_text(sv_term_to_node_keys(&(SvKeyRule){0}, iri(EX "a/b"), &arena).items->text, EX "a/b");
}

TEST(a_reference_to_no_rule_is_no_node) {
  const SvValue references[] = {SCALAR(STRING, "0 a"), SCALAR(STRING, "a"), SCALAR(DATE, "0 a")};
  for (size_t i = 0; i < SV_COUNT(references); ++i) {
    assert_null(sv_reference_to_node(&(SvNodeMapping){0}, &references[i], &arena));
  }
}

TEST(a_singleton_property_has_one_fragment) {
  SvTerm  label;
  int64_t id = 0;
  assert_text(sv_singleton_to_term(iri(EX "p1"), 2, &arena)->text, EX "p1#2");
  assert_text(sv_singleton_to_term(iri(EX "#p-1"), 2, &arena)->text, EX "#p-1-2");
  assert_true(sv_term_to_singleton(iri(EX "#p-1-2"), &label, &id) && id == 2);
  assert_text(label.text, EX "#p-1");
  assert_false(sv_term_to_singleton(iri(EX "p-2"), &label, &id));
  assert_false(sv_term_to_singleton(iri(EX "p#02"), &label, &id));
  assert_false(sv_term_to_singleton(iri(EX "p#"), &label, &id));
}

TEST(a_written_configuration_has_every_field_of_its_rules) {
  SvError    error   = {0};
  SvNameRule rules[] = {
      {SV_NAME_FIXED, .name = SV_TEXT("a\""), .term = iri(EX "a"), .form = {SV_FORM_IRI, {0}}},
      {SV_NAME_PREFIXED, .prefix = SV_TEXT(EX), .form = {SV_FORM_LANGUAGE, SV_TEXT("en")},
       .regex = sv_name_regex_new(SV_TEXT("\\d"), &arena, &error)},
      {SV_NAME_PREFIXED, .prefix = SV_TEXT(EX), .form = {SV_FORM_DATATYPE, SV_TEXT(EX "t")}},
  };
  SvConfig config          = *sv_config_default(&arena);
  config.property_names    = (SvNameMapping){rules, SV_COUNT(rules), 0};
  config.nodes.edge_prefix = SV_TEXT(EX);
  sv_offer_prefix(&config.prefixes, (SvPrefix){SV_TEXT("lr"), SV_TEXT(EX)}, &arena);
  sv_offer_prefix(&config.prefixes, (SvPrefix){SV_TEXT("ex"), SV_TEXT(EX)}, &arena);

  SvBuffer out = {0};
  sv_config_write(&out, &config, &(SvConfigComments){.file = SV_TEXT("a\rb")});
  const char* text = sv_buffer_finish(&out, &arena).data;
  assert_null(strchr(text, '\r'));
  assert_non_null(strstr(text, "sv:edgePrefix ex: ;"));
  assert_non_null(strstr(text, "[ a lr:LiteralBasedNodeLabelMapping ]"));
  assert_non_null(strstr(text, "[ lr:propertyName \"a\\\"\" ; lr:iri ex:a ; sv:valueIsIRI true ]"));
  assert_non_null(
      strstr(text, "[ lr:regex \"\\\\d\" ; lr:prefixOfIRIs ex: ; sv:language \"en\" ]"));
  assert_non_null(strstr(text, "[ lr:prefixOfIRIs ex: ; sv:datatype ex:t ]"));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_value_has_one_literal_and_is_found_from_it),
      cmocka_unit_test(values_are_found_in_the_spelling_that_neo4j_reads),
      cmocka_unit_test(a_literal_that_no_value_gives_finds_none),
      cmocka_unit_test(respelling_gives_the_literal_of_the_same_value),
      cmocka_unit_test(a_language_or_iri_form_takes_only_the_strings_that_suit_it),
      cmocka_unit_test(a_datatype_form_finds_each_type_with_that_lexical_form),
      cmocka_unit_test(a_float_as_a_decimal_has_no_exponent),
      cmocka_unit_test(a_term_gives_only_names_whose_first_rule_gives_it),
      cmocka_unit_test(a_regex_that_backtracks_without_end_still_decides),
      cmocka_unit_test(ids_are_read_only_as_they_are_written),
      cmocka_unit_test(a_key_may_be_a_string_or_an_integer),
      cmocka_unit_test(a_reference_to_no_rule_is_no_node),
      cmocka_unit_test(a_singleton_property_has_one_fragment),
      cmocka_unit_test(a_written_configuration_has_every_field_of_its_rules),
  };
  const int failures = cmocka_run_group_tests(tests, NULL, NULL);
  sv_arena_free(&arena);
  return failures;
}
