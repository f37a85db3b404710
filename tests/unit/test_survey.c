#include "survey/json.h"
#include "survey/report.h"
#include "survey/tally.h"
#include "survey/traits.h"
#include "tests/unit/unit.h"

#include <math.h>

/// Two nodes with the label A and one with none, an edge between those, and an index.
#define SMALL                                                                             \
  "[\"b\",3,1,[[[],1,[]],[[\"A\"],2,[[\"k\",2,2,4,0,3,2],[\"l\\u0000\",1,1,16,1,0,3]]]]," \
  "[[\"T\",1,[[1,0,1]],[],false,true]],[[1,false,\"A\",[\"k\"],false]],true]"

TEST(a_sketch_is_near_the_count_at_every_size) {
  SvSketch sketch = {0};
  assert_int_equal(sv_sketch_estimate(&sketch), 0);
  for (uint64_t count = 1, checked = 1; count <= 1000000; ++count) {
    const uint64_t hash = sv_text_hash((SvText){(const char*)&count, sizeof(count)});
    sv_sketch_add(&sketch, hash);
    sv_sketch_add(&sketch, hash);
    if (count == checked) {
      assert_true(fabs((double)sv_sketch_estimate(&sketch) / (double)count - 1) < 0.1);
      checked *= 2;
    }
  }
}

TEST(bytes_that_are_not_text_may_be_anything) {
  const unsigned odd = SV_TRAIT_ASTRAL | SV_TRAIT_RARE_CASE | SV_TRAIT_ENCODED;
  assert_int_equal(sv_string_traits(SV_TEXT("a\xED\xA0\x80")) & odd, odd);
}

TEST(a_vector_and_what_no_server_stores_are_of_another_type) {
  const SvValue vector = {.type = SV_VALUE_OTHER, .text = SV_TEXT("v"), .type_name = SV_TEXT("V")};
  const SvValue nested = sv_list_value(&vector, 1);
  const SvValue values[] = {vector, sv_list_value(&nested, 1), {.type = SV_VALUE_MAP}};
  SvArena       arena    = {0};
  for (size_t i = 0; i < SV_COUNT(values); ++i) {
    SvKeyTally tally = {0};
    sv_key_tally_add(&tally, &values[i], &arena);
    assert_int_equal(sv_key_tally_result(&tally).types, 1U << SV_VALUE_OTHER);
  }
  sv_arena_free(&arena);
}

/// Adds a node with one label and one key.
static bool add_node(SvTally* tally, SvText label, SvText key, SvError* error) {
  const SvValue name   = sv_string_value(label);
  const SvValue labels = sv_list_value(&name, 1);
  const SvValue map    = {.type = SV_VALUE_MAP, .items = &name, .keys = &key, .count = 1};
  const SvValue maps   = sv_list_value(&map, 1);
  return sv_tally_nodes(tally, &labels, &maps, error);
}

static bool add_edge(SvTally* tally, SvText type, SvText from, SvText to, SvError* error) {
  const SvValue names[] = {sv_string_value(from), sv_string_value(to)};
  const SvValue source  = sv_list_value(&names[0], 1);
  const SvValue target  = sv_list_value(&names[1], 1);
  return sv_tally_edges(tally, (SvEdgeBatch){type, &source, &target, .count = 1}, error);
}

static SvText name_of(size_t number, SvArena* arena) {
  return sv_arena_format(arena, "%zu", number);
}

static void assert_past_limit(bool is_added, SvError* error, const char* what) {
  assert_false(is_added);
  assert_int_equal(error->status, SV_OVER_BUDGET);
  assert_non_null(strstr(error->message.data, what));
  sv_error_clear(error);
}

TEST(a_tally_takes_all_up_to_its_limits_and_no_more) {
  SvArena      arena = {0};
  SvError      error = {0};
  SvTally*     tally = sv_tally_new(&arena);
  const SvText zero  = SV_TEXT("0");
  const SvText more  = SV_TEXT("more");
  for (size_t i = 0; i < SV_SURVEY_MAX_KEYS; ++i) {
    const SvText label = name_of(i % SV_SURVEY_MAX_GROUPS, &arena);
    assert_true(add_node(tally, label, name_of(i, &arena), &error));
  }
  for (size_t i = 0; i < SV_SURVEY_MAX_ENDS; ++i) {
    const SvText type = name_of(i % SV_SURVEY_MAX_GROUPS, &arena);
    assert_true(add_edge(tally, type, name_of(i / SV_SURVEY_MAX_GROUPS, &arena), zero, &error));
  }
  const SvMark mark = {SV_TEXT("b"), SV_SURVEY_MAX_KEYS, SV_SURVEY_MAX_ENDS};
  SvBuffer     json = {0};
  assert_true(sv_survey_to_json(sv_tally_finish(tally, mark, &arena), &json));
  const SvSurvey* survey = sv_survey_from_json(sv_buffer_finish(&json, &arena), &arena);
  assert_true(survey && sv_marks_agree(survey->mark, mark));

  assert_past_limit(add_node(tally, more, zero, &error), &error, "sets of labels");
  assert_past_limit(add_node(tally, zero, more, &error), &error, "pairs of a key");
  assert_past_limit(add_edge(tally, more, zero, zero, &error), &error, "edge types");
  assert_past_limit(add_edge(tally, zero, zero, SV_TEXT("1"), &error), &error, "at its ends");

  const SvText long_name = {SV_NEW_ARRAY(&arena, char, SV_SURVEY_MAX_NAMES), SV_SURVEY_MAX_NAMES};
  assert_past_limit(add_node(sv_tally_new(&arena), long_name, zero, &error), &error, "of names");
  sv_arena_free(&arena);
}

TEST(a_tally_that_does_not_add_up_gives_a_sound_survey_without_a_bookmark) {
  SvArena      arena = {0};
  SvError      error = {0};
  SvTally*     tally = sv_tally_new(&arena);
  const SvText a     = SV_TEXT("A");
  const SvMark mark  = {SV_TEXT("b"), 1, 0};
  assert_true(add_node(tally, a, a, &error));
  assert_text(sv_tally_finish(tally, mark, &arena)->mark.bookmark, "b");
  assert_text(sv_tally_finish(tally, (SvMark){SV_TEXT("b"), 2, 0}, &arena)->mark.bookmark, "");

  assert_true(add_edge(tally, SV_TEXT("T"), a, SV_TEXT("Unknown"), &error));
  const SvSurvey* survey = sv_tally_finish(tally, mark, &arena);
  assert_text(survey->mark.bookmark, "");
  assert_int_equal(survey->types.count, 0);
  sv_arena_free(&arena);
}

TEST(json_reads_back_the_same) {
  SvArena         arena  = {0};
  SvBuffer        json   = {0};
  const SvSurvey* survey = sv_survey_from_json(SV_TEXT(SMALL), &arena);
  assert_non_null(sv_survey_key(&survey->groups.items[1].keys, SV_TEXT("l\0")));
  assert_true(sv_survey_to_json(survey, &json));
  assert_text(sv_buffer_finish(&json, &arena), SMALL);
  sv_arena_free(&arena);
}

TEST(json_that_breaks_a_promise_of_the_header_is_refused) {
  static const char* const edits[][2] = {
      {"3,1,", "4,1,"},           // The groups lack a node
      {"3,1,", "3,2,"},           // The types lack an edge
      {"[[],1", "[[\"B\"],1"},    // The groups are out of order
      {"[\"k\",2", "[\"m\",2"},   // So are the keys
      {"\"k\",2,2", "\"k\",3,2"}, // More have a key than there are
      {"\"k\",2,2", "\"k\",2,0"}, // It has no distinct value
      {"[1,0,1]", "[2,0,1]"},     // An edge starts in no group
      {"[1,0,1]", "[1,-1,1]"},    {"[1,false", "[3,false"}, {"[\"k\"],", "[],"},
      {"\"b\"", "null"},          {",true]],", ",1]],"},    {"]],true]", "]]]"},
  };
  SvArena      arena = {0};
  const SvText whole = SV_TEXT(SMALL);
  for (size_t i = 0; i < SV_COUNT(edits); ++i) {
    const size_t at = sv_text_find(whole, sv_text(edits[i][0]));
    assert_int_not_equal(at, SV_NOT_FOUND);
    const SvText edited = sv_arena_format(&arena, "%.*s%s%s", (int)at, whole.data, edits[i][1],
                                          whole.data + at + strlen(edits[i][0]));
    assert_null(sv_survey_from_json(edited, &arena));
  }
  sv_arena_free(&arena);
}

TEST(the_report_has_a_table_for_each_part) {
  SvArena  arena  = {0};
  SvBuffer report = {0};
  sv_survey_report(sv_survey_from_json(SV_TEXT(SMALL), &arena), &report);
  assert_text(sv_buffer_finish(&report, &arena),
              "3 nodes and 1 edge\n"
              "\n"
              "Labels  Nodes\n"
              "()          1\n"
              "(:A)        2\n"
              "\n"
              "Type  From  To  Edges  The type has\n"
              "[:T]  (:A)  ()      1  loops\n"
              "\n"
              "On    Key        Have it  ~Distinct  Types\n"
              "(:A)  k              all          2  integer\n"
              "(:A)  `l\\u0000`        1          1  string (lists)\n"
              "\n"
              "Index on  Keys  Kind\n"
              "(:A)      k     text\n");
  sv_arena_free(&arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_sketch_is_near_the_count_at_every_size),

      cmocka_unit_test(bytes_that_are_not_text_may_be_anything),
      cmocka_unit_test(a_vector_and_what_no_server_stores_are_of_another_type),
      cmocka_unit_test(a_tally_takes_all_up_to_its_limits_and_no_more),
      cmocka_unit_test(a_tally_that_does_not_add_up_gives_a_sound_survey_without_a_bookmark),
      cmocka_unit_test(json_reads_back_the_same),
      cmocka_unit_test(json_that_breaks_a_promise_of_the_header_is_refused),
      cmocka_unit_test(the_report_has_a_table_for_each_part),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
