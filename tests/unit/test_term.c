#include "rdf/language.h"
#include "rdf/term.h"
#include "tests/unit/unit.h"

TEST(terms_of_one_text_differ_by_kind_datatype_language_and_direction) {
  const SvText text    = SV_TEXT("1");
  SvTerm       terms[] = {
            sv_language_literal(text, SV_TEXT("en")),
            sv_language_literal(text, SV_TEXT("en")),
            sv_language_literal(text, SV_TEXT("fr")),
            sv_iri(text),
            sv_blank(text),
            sv_literal(text, SV_XSD_STRING),
            sv_literal(text, SV_XSD_INTEGER),
            sv_typed_literal(text, SV_TEXT(SV_XSD "int")),
            sv_typed_literal(text, SV_TEXT(SV_RDF "langString")),
  };
  terms[0].direction = SV_DIRECTION_RTL;
  for (size_t i = 0; i < SV_COUNT(terms); ++i) {
    for (size_t j = 0; j < SV_COUNT(terms); ++j) {
      const SvTerm copy = terms[j];
      assert_int_equal(sv_term_equals(&terms[i], &copy), i == j);
    }
    assert_false(sv_term_equals(&terms[i], NULL));
  }
  assert_text(sv_term_datatype_iri(&terms[0]), SV_RDF "dirLangString");
}

TEST(a_known_datatype_is_recognised_by_its_iri) {
  const SvTerm by_iri  = sv_typed_literal(SV_TEXT("1"), SV_TEXT(SV_XSD "double"));
  const SvTerm by_name = sv_literal(SV_TEXT("1"), SV_XSD_DOUBLE);
  assert_true(sv_term_equals(&by_iri, &by_name));
  assert_int_equal(sv_term_hash(&by_iri), sv_term_hash(&by_name));
  assert_text(sv_term_datatype_iri(&by_name), SV_XSD "double");
}

TEST(a_kept_triple_outlives_the_text_of_its_parts) {
  static const SvTerm predicate = SV_IRI_INIT("urn:p");

  SvArena       arena  = {0};
  char          text[] = "en";
  const SvTerm  object = sv_language_literal(sv_text(text), sv_text(text));
  const SvTerm  triple = sv_triple_term(&predicate, &predicate, &object);
  const SvTerm* kept   = sv_term_keep(&triple, &arena);
  assert_true(sv_term_equals(kept, &triple));
  assert_int_equal(sv_term_hash(kept), sv_term_hash(&triple));
  text[0] = 'x';
  assert_false(sv_term_equals(kept, &triple));
  assert_text(kept->triple.object->tag, "en");
  assert_ptr_equal(kept->triple.predicate, &predicate);
  sv_arena_free(&arena);
}

TEST(a_variable_at_any_depth_is_not_ground) {
  const SvTerm iri      = sv_iri(SV_TEXT("urn:a"));
  const SvTerm variable = {.kind = SV_TERM_VARIABLE};
  SvTerm       inner    = sv_triple_term(&iri, &iri, &iri);
  const SvTerm outer    = sv_triple_term(&inner, &iri, &iri);
  assert_true(sv_term_is_ground(&outer));
  inner.triple.object = &variable;
  assert_false(sv_term_is_ground(&outer));
}

TEST(each_rule_for_language_tags_allows_fewer_than_the_one_before) {
  static const struct {
    const char* tag;
    unsigned    rules; ///< How many allow it
  } cases[] = {
      {"", 0},        {"en-", 0},       {"-en", 0},          {"en--GB", 0}, {"e1", 0},
      {"en_GB", 0},   {"é", 0},         {"zh-classical", 1}, {"e", 2},      {"x", 2},
      {"english", 2}, {"x-Private", 3}, {"de-CH-1996", 3},
  };
  SvArena arena = {0};
  for (size_t i = 0; i < SV_COUNT(cases); ++i) {
    for (SvTagRule rule = SV_TAG_WRITABLE; rule <= SV_TAG_PLAUSIBLE; ++rule) {
      const SvText tag = sv_language_tag(sv_text(cases[i].tag), rule, &arena);
      assert_int_equal(tag.length > 0, rule < cases[i].rules);
    }
  }
  assert_text(sv_language_tag(SV_TEXT("de-CH-1996"), SV_TAG_WRITABLE, &arena), "de-ch-1996");
  sv_arena_free(&arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(terms_of_one_text_differ_by_kind_datatype_language_and_direction),
      cmocka_unit_test(a_known_datatype_is_recognised_by_its_iri),
      cmocka_unit_test(a_kept_triple_outlives_the_text_of_its_parts),
      cmocka_unit_test(a_variable_at_any_depth_is_not_ground),
      cmocka_unit_test(each_rule_for_language_tags_allows_fewer_than_the_one_before),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
