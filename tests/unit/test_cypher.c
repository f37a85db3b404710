#include "cypher/emit/expr/regex.h"
#include "cypher/plan/iri_key.h"
#include "cypher/text/tree.h"
#include "tests/unit/unit.h"

static void assert_prints(SvArena* arena, const SvCypher* node, const char* expected) {
  SvCypherList clauses = {0};
  SV_APPEND(arena, &clauses, node);
  assert_text(sv_cypher_print(clauses, arena).text, expected);
}

TEST(a_looser_operand_gets_parentheses) {
  SvArena         arena = {0};
  const SvCypher* a     = sv_cypher_variable(&arena, SV_TEXT("a"));
  const SvCypher* sum   = SV_SUM(&arena, "@0 + @0", a);
  const SvCypher* any   = sv_cypher_or(&arena, a, SV_TEST(&arena, "@0 > 1", sum));
  assert_prints(&arena, SV_SUM(&arena, "@0 * 2", sum), "(a + a) * 2");
  assert_prints(&arena, sv_cypher_and(&arena, any, sv_cypher_not(&arena, any)),
                "(a OR a + a > 1) AND NOT (a OR a + a > 1)");
  sv_arena_free(&arena);
}

TEST(text_that_looks_like_a_hole_or_a_quote_stays_text) {
  SvArena         arena = {0};
  const SvCypher* value = sv_cypher_string(&arena, SV_TEXT("' %0"));
  const SvCypher* key   = sv_cypher_name(&arena, SV_TEXT("%0`"));
  assert_prints(&arena, SV_TEST(&arena, "n.%0 IN [%1, %1]", key, value), "n.`%0``` IN [$p1, $p1]");
  sv_arena_free(&arena);
}

TEST(an_iri_has_one_key_whichever_prefix_it_is_made_from) {
  SvArena      arena = {0};
  const SvText iri   = SV_TEXT("http://e.org/a%20b%2Fc");
  const SvText key   = sv_iri_to_key(iri, &arena);
  assert_text(key, "http://e.org/ a b/c");
  assert_text(sv_iri_to_key(SV_TEXT("http://e.org/a%20"), &arena), "http://e.org/ a ");
  assert_text(sv_iri_to_key(SV_TEXT("http://e.org/a%2fb"), &arena), "http://e.org/a% 2fb");
  assert_text(sv_key_to_iri(key, &arena), iri.data);
  sv_arena_free(&arena);
}

TEST(a_regex_goes_down_only_if_java_reads_it_alike_and_soon) {
  static const char* const kept_here[] = {
      "\\d", "(a*)*", "a*b*c*d*", "[a-z-[b]]", "[a&&b]", "a*?", "a{2,3}", "(a", "a)", "[]", "\\1",
  };
  SvArena arena = {0};
  assert_text(sv_regex_to_java(SV_TEXT("^a.[^b-d]+(é|\\.)?x{2}$"), SV_REGEX_EXACT, &arena),
              "(?s:.*)(?:\\Aa[^\\n\\r][^b-d]+(é|\\.)?x{2}\\z)(?s:.*)");
  assert_text(sv_regex_to_java(SV_TEXT("^\\d[x\\s]"), SV_REGEX_WIDER, &arena),
              "(?:\\A[0-9\\x{80}-\\x{10FFFF}][x[ \\t\\n\\r]])(?s:.*)");
  assert_text(sv_regex_to_java(SV_TEXT("[^\\d]"), SV_REGEX_WIDER, &arena), "");
  for (size_t i = 0; i < SV_COUNT(kept_here); ++i) {
    assert_text(sv_regex_to_java(sv_text(kept_here[i]), SV_REGEX_EXACT, &arena), "");
  }
  sv_arena_free(&arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_looser_operand_gets_parentheses),
      cmocka_unit_test(text_that_looks_like_a_hole_or_a_quote_stays_text),
      cmocka_unit_test(an_iri_has_one_key_whichever_prefix_it_is_made_from),
      cmocka_unit_test(a_regex_goes_down_only_if_java_reads_it_alike_and_soon),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
