#include "rml/run/index.h"
#include "rml/run/run.h"
#include "tests/unit/unit.h"

/// A triples map over the file FILE.csv, with one object map.
#define MAP(name, file, subject, object)                                        \
  "<" name "> :logicalSource [ :source '" file ".csv' ] ; :subjectMap " subject \
  " ; :predicateObjectMap [ :predicate <urn:p> ; :objectMap " object " ] .\n"

#define BY_ID "[ :template 'urn:{id}' ]"
#define SAME_ROW(kind, name) "[ :" kind "TriplesMap <" name "> ]"
#define JOINED(kind, name) \
  "[ :" kind "TriplesMap <" name "> ; :joinCondition [ :child 'id' ; :parent 'id' ] ]"

/// Compiles a mapping, each of whose files has `content`.
static const SvRmlPlan* compile(const char* maps, const char* content, SvArena* arena) {
  SvWatch        watch    = {0};
  SvError        error    = {0};
  SvRmlDocument* document = SV_NEW(arena, SvRmlDocument);
  document->path          = SV_TEXT("m.ttl");
  document->text          = sv_arena_format(arena, "PREFIX : <http://w3id.org/rml/>\n%s", maps);

  SvRmlMapping* mapping = sv_rml_read(document, 1, &watch, arena, &error);
  assert_text(error.message, "");
  for (size_t i = 0; i < mapping->maps.count; ++i) {
    mapping->maps.items[i]->source.content = sv_text(content);
  }
  const SvRmlPlan* plan = sv_rml_compile(mapping, SV_TEXT(""), arena, &error);
  assert_text(error.message, "");
  return plan;
}

/// Asserts which files are read, in which order, and how many joins are held in memory.
static void check_readings(const char* maps, const char* files, size_t joins) {
  SvArena          arena = {0};
  SvBuffer         read  = {0};
  const SvRmlPlan* plan  = compile(maps, "", &arena);
  for (size_t i = 0; i < plan->passes.count; ++i) {
    sv_buffer_add_char(&read, plan->passes.items[i].feed->source->path.data[0]);
  }
  assert_text(sv_buffer_finish(&read, &arena), files);
  assert_int_equal(plan->join_count, joins);
  sv_arena_free(&arena);
}

TEST(maps_over_the_same_rows_need_one_reading_and_no_join) {
  check_readings(MAP("A", "a", BY_ID, BY_ID)
                     MAP("B", "a", SAME_ROW("quoted", "A"), SAME_ROW("parent", "A")),
                 "a", 0);
}

TEST(parents_are_read_before_their_children_and_once) {
  check_readings(MAP("A", "a", JOINED("quoted", "B"), JOINED("quoted", "B"))
                     MAP("B", "b", BY_ID, JOINED("parent", "C")) MAP("C", "c", BY_ID, BY_ID),
                 "cba", 2);
}

TEST(a_file_is_read_twice_only_if_it_needs_itself) {
  check_readings(MAP("A", "a", BY_ID, JOINED("parent", "A")), "aa", 1);
  check_readings(MAP("A", "a", BY_ID, JOINED("parent", "B"))
                     MAP("B", "b", BY_ID, JOINED("parent", "A")),
                 "bab", 2);
}

TEST(a_map_that_gives_nothing_is_not_read) {
  check_readings(MAP("A", "a", BY_ID, BY_ID)
                     MAP("B", "b", BY_ID, BY_ID) "<B> a :NonAssertedTriplesMap .",
                 "a", 0);
}

static bool always(void* context) {
  (void)context;
  return true;
}

TEST(a_mapping_runs_in_memory_until_it_is_cancelled) {
  SvArena            arena   = {0};
  SvOutput           output  = {0};
  SvWatch            watch   = {0};
  SvError            error   = {0};
  const SvRmlOptions options = {.format = sv_graph_format_at(0),
                                .model  = sv_rml_model_find(SV_TEXT("star"))};
  const SvRmlPlan*   plan =
      compile(MAP("A", "a", BY_ID, "[ :reference 'id' ]"), "id\na b\na b\n", &arena);
  assert_true(sv_rml_run(plan, &options, &output, &watch, &error));
  assert_text(sv_buffer_text(&output.buffer), "<urn:a%20b> <urn:p> \"a b\" .\n");

  watch.is_cancelled = always;
  assert_false(sv_rml_run(plan, &options, &output, &watch, &error));
  assert_int_equal(error.status, SV_CANCELLED);
  sv_error_clear(&error);
  sv_buffer_free(&output.buffer);
  sv_arena_free(&arena);
}

static void check_template(const char* text, const char* expected) {
  SvArena       arena = {0};
  SvError       error = {0};
  SvRmlTemplate parts = {0};
  SvBuffer      shown = {0};
  const bool    ok    = sv_rml_template_parse(sv_text(text), &parts, &arena, &error);
  for (size_t i = 0; i < parts.count; ++i) {
    sv_buffer_format(&shown, parts.items[i].is_reference ? "<%.*s>" : "'%.*s'",
                     SV_TEXT_ARGS(parts.items[i].text));
  }
  assert_text(ok ? sv_buffer_text(&shown) : error.message, expected);
  sv_buffer_free(&shown);
  sv_error_clear(&error);
  sv_arena_free(&arena);
}

TEST(a_template_is_text_and_references) {
  check_template("", "");
  check_template("a{b}{c d}e", "'a'<b><c d>'e'");
  check_template("\\{{\\}\\\\}\\}", "'{'<}\\>'}'");
  check_template("a}", "the template has a '}' that closes nothing");
  check_template("{}", "the template has braces with no reference between them");
  check_template("a\\", "the template has a backslash that escapes nothing");
}

TEST(an_index_gives_each_term_of_a_key_once_and_in_order) {
  static const SvTerm lasting = SV_IRI_INIT("urn:p");
  SvArena             arena   = {0};
  SvRmlIndex          index   = {0};
  const SvTerm        blank   = sv_blank(SV_TEXT("b"));
  const SvTerm   wide = sv_typed_literal(sv_arena_format(&arena, "%20000d", 1), SV_TEXT("urn:t"));
  const SvTerm   terms[] = {blank, wide, sv_triple_term(&blank, &lasting, &wide)};
  const SvDigest key     = sv_digest(SV_TEXT("key"));
  for (size_t i = 0; i < 3 * SV_COUNT(terms); ++i) {
    SvBuffer packed = {0};
    sv_rml_pack(&packed, &terms[i % SV_COUNT(terms)]);
    sv_rml_index_add(&index, key, sv_buffer_finish(&packed, &arena));
  }
  const SvRmlTerms found = sv_rml_index_find(&index, key, &arena);
  assert_int_equal(found.count, SV_COUNT(terms));
  for (size_t i = 0; i < SV_COUNT(terms); ++i) {
    assert_true(sv_term_equals(&found.items[i], &terms[i]));
  }
  assert_int_equal(sv_rml_index_find(&index, (SvDigest){key.low, key.high + 1}, &arena).count, 0);
  sv_rml_index_free(&index);
  sv_arena_free(&arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(maps_over_the_same_rows_need_one_reading_and_no_join),
      cmocka_unit_test(parents_are_read_before_their_children_and_once),
      cmocka_unit_test(a_file_is_read_twice_only_if_it_needs_itself),
      cmocka_unit_test(a_map_that_gives_nothing_is_not_read),
      cmocka_unit_test(a_mapping_runs_in_memory_until_it_is_cancelled),
      cmocka_unit_test(a_template_is_text_and_references),
      cmocka_unit_test(an_index_gives_each_term_of_a_key_once_and_in_order),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
