#include "tests/unit/unit.h"
#include "util/buffer.h"
#include "util/nearest.h"

TEST(text_is_ordered_by_code_points_and_past_nul) {
  assert_true(sv_text_compare(SV_TEXT("a\0b"), SV_TEXT("a\0c")) < 0);
  assert_true(sv_text_compare(SV_TEXT("é"), SV_TEXT("z")) > 0);
  assert_true(sv_text_compare(SV_TEXT("a"), SV_TEXT("ab")) < 0);
  assert_int_equal(sv_text_compare(sv_text(NULL), SV_TEXT("")), 0);
}

TEST(only_ascii_letters_lose_their_case) {
  assert_true(sv_text_equals_caseless(SV_TEXT("Select"), SV_TEXT("sELECT")));
  assert_false(sv_text_equals_caseless(SV_TEXT("É"), SV_TEXT("é")));
  assert_false(sv_text_equals_caseless(SV_TEXT("["), SV_TEXT("{")));
}

TEST(searches_stay_within_the_text) {
  const SvText text = sv_text_slice(SV_TEXT("abcdef"), 1, 4);
  assert_int_equal(sv_text_find(text, SV_TEXT("cd")), 1);
  assert_int_equal(sv_text_find(text, SV_TEXT("de")), SV_NOT_FOUND);
  assert_int_equal(sv_text_find(sv_text(NULL), SV_TEXT("")), 0);
  assert_true(sv_text_ends_with(text, SV_TEXT("cd")));
  assert_false(sv_text_starts_with(text, SV_TEXT("bcde")));
}

TEST(trimming_keeps_inner_space) {
  assert_text(sv_text_trim(SV_TEXT(" \t a b\r\n")), "a b");
  assert_text(sv_text_trim(SV_TEXT("  ")), "");
}

TEST(integers_are_written_and_read_to_both_limits) {
  static const struct {
    int64_t     value;
    const char* text;
  } cases[] = {{0, "0"},
               {-7, "-7"},
               {INT64_MAX, "9223372036854775807"},
               {INT64_MIN, "-9223372036854775808"}};
  for (size_t i = 0; i < SV_COUNT(cases); ++i) {
    SvDigits digits;
    int64_t  value = 1;
    assert_text(sv_text_of_integer(cases[i].value, &digits), cases[i].text);
    assert_true(sv_text_to_integer(sv_text(cases[i].text), &value));
    assert_true(value == cases[i].value);
  }
}

TEST(other_text_is_no_integer) {
  static const char* const texts[] = {
      "", "-", "+", " 1", "1.0", "9223372036854775808", "-9223372036854775809"};
  for (size_t i = 0; i < SV_COUNT(texts); ++i) {
    int64_t value = 0;
    assert_false(sv_text_to_integer(sv_text(texts[i]), &value));
  }
}

TEST(a_buffer_encodes_code_points_of_each_length) {
  static const uint32_t code_points[] = {0x7F, 0x80, 0x7FF, 0x800, 0xFFFF, 0x10000};

  SvBuffer buffer = {0};
  for (size_t i = 0; i < SV_COUNT(code_points); ++i) {
    sv_buffer_add_code_point(&buffer, code_points[i]);
  }
  assert_text(sv_buffer_text(&buffer),
              "\x7F\xC2\x80\xDF\xBF\xE0\xA0\x80\xEF\xBF\xBF\xF0\x90\x80\x80");
  sv_buffer_free(&buffer);
}

TEST(a_buffer_keeps_its_start_as_it_grows) {
  SvArena  arena  = {0};
  SvBuffer buffer = {0};
  sv_buffer_add_integer(&buffer, -12);
  sv_buffer_format(&buffer, "%5000s", "end");
  const SvText text = sv_buffer_finish(&buffer, &arena);
  assert_int_equal(text.length, 5003);
  assert_text(sv_text_slice(text, 0, 4), "-12 ");
  assert_string_equal(text.data + 5000, "end");
  assert_null(buffer.data);
  sv_arena_free(&arena);
}

static SvText nearest_command(const char* typed) {
  static const char* const commands[] = {"query", "serve", "server", "materialize"};

  SvNearest nearest = {.word = sv_text(typed)};
  for (size_t i = 0; i < SV_COUNT(commands); ++i) {
    sv_nearest_consider(&nearest, sv_text(commands[i]));
  }
  return nearest.best;
}

TEST(a_typo_finds_the_nearest_word) {
  assert_text(nearest_command("qeury"), "query");
  assert_text(nearest_command("SERVER"), "server");
  assert_text(nearest_command("materialise"), "materialize");
}

TEST(a_far_word_finds_nothing) {
  assert_text(nearest_command("export"), "");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(text_is_ordered_by_code_points_and_past_nul),
      cmocka_unit_test(only_ascii_letters_lose_their_case),
      cmocka_unit_test(searches_stay_within_the_text),
      cmocka_unit_test(trimming_keeps_inner_space),
      cmocka_unit_test(integers_are_written_and_read_to_both_limits),
      cmocka_unit_test(other_text_is_no_integer),
      cmocka_unit_test(a_buffer_encodes_code_points_of_each_length),
      cmocka_unit_test(a_buffer_keeps_its_start_as_it_grows),
      cmocka_unit_test(a_typo_finds_the_nearest_word),
      cmocka_unit_test(a_far_word_finds_nothing),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
