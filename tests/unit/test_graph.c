// The dictionary and the indexes of a graph in memory.
#include "rdf/graph.h"
#include "tests/unit/unit.h"

static const SvTerm* numbered(size_t number, SvArena* arena) {
  return sv_term_new(arena, sv_iri(sv_arena_format(arena, "urn:%zu", number)));
}

static bool fits(SvIdTriple pattern, SvIdTriple triple) {
  bool is_fit = true;
  for (size_t i = 0; i < 3; ++i) {
    is_fit = is_fit && (!pattern.ids[i] || pattern.ids[i] == triple.ids[i]);
  }
  return is_fit;
}

static void check_pattern(const SvGraph* graph, SvIdTriple pattern) {
  const SvMatches all      = sv_graph_match(graph, (SvIdTriple){0});
  const SvMatches found    = sv_graph_match(graph, pattern);
  size_t          expected = 0;
  for (size_t i = 0; i < all.count; ++i) {
    expected += fits(pattern, all.triples[i]);
  }
  assert_int_equal(found.count, expected);
  for (size_t i = 0; i < found.count; ++i) {
    assert_true(fits(pattern, found.triples[i]));
  }
}

TEST(every_kind_of_pattern_finds_just_its_triples) {
  enum { COUNT = 2000 };
  SvArena  arena = {0};
  SvGraph* graph = sv_graph_new(&arena);
  for (size_t i = 0; i < 2 * (size_t)COUNT; ++i) {
    const SvTriple triple = {
        .terms = {numbered(i % 400, &arena), numbered(i % 4, &arena), numbered(i % 125, &arena)}};
    sv_graph_add(graph, &triple);
  }
  sv_graph_index(graph);
  const SvMatches all = sv_graph_match(graph, (SvIdTriple){0});
  assert_int_equal(all.count, COUNT);
  for (size_t i = 0; i < all.count; i += 97) {
    for (unsigned mask = 0; mask < 8; ++mask) {
      SvIdTriple pattern = all.triples[i];
      for (unsigned position = 0; position < 3; ++position) {
        pattern.ids[position] *= (mask >> position) & 1U;
      }
      check_pattern(graph, pattern);
    }
  }
  sv_arena_free(&arena);
}

TEST(a_quoted_triple_is_found_but_not_asserted) {
  SvBudget      budget = {0};
  SvArena       arena  = {.budget = &budget};
  SvGraph*      graph  = sv_graph_new(&arena);
  const SvTerm* a      = numbered(1, &arena);
  const SvTerm  inner  = sv_triple_term(a, a, a);
  const SvTerm  outer  = sv_triple_term(&inner, a, a);
  sv_graph_add(graph, &outer.triple);
  sv_graph_index(graph);

  const SvDictionary* terms = sv_graph_dictionary(graph);
  const SvIdTriple    about = {{sv_dictionary_find(terms, a)}};
  assert_int_equal(sv_graph_match(graph, about).count, 0);
  assert_int_equal(sv_graph_match_quoted(graph, about).count, 1);
  assert_int_equal(sv_dictionary_find(terms, &outer), 0);
  const SvTriple stored = sv_graph_terms(graph, sv_graph_match(graph, (SvIdTriple){0}).triples[0]);
  assert_true(sv_term_equals(stored.subject, &inner));
  sv_arena_free(&arena);
  assert_int_equal(budget.used, 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_kind_of_pattern_finds_just_its_triples),
      cmocka_unit_test(a_quoted_triple_is_found_but_not_asserted),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
