#include "tests/unit/unit.h"
#include "util/watch.h"

/// Checks the error's report, and clears the error.
static void assert_report(SvError* error, const char* expected) {
  SvBuffer report = {0};
  sv_error_format(error, &report);
  assert_text(sv_buffer_text(&report), expected);
  sv_buffer_free(&report);
  sv_error_clear(error);
}

TEST(the_first_cause_place_and_hint_are_kept) {
  SvError error = {0};
  for (size_t i = 1; i <= 2; ++i) {
    sv_error_set(&error, i == 1 ? SV_BAD_INPUT : SV_FAILED, "cause %zu", i);
    sv_error_place(&error, SV_TEXT("file"), i, 0);
    sv_error_hint(&error, "remedy %zu", i);
  }
  assert_int_equal(error.status, SV_BAD_INPUT);
  assert_report(&error, "file:1: cause 1\nhint: remedy 1\n");
  assert_false(sv_failed(&error));
}

TEST(lines_end_in_any_way_and_the_caret_allows_for_wide_characters) {
  SvError      error  = {0};
  const SvText source = SV_TEXT("a\r\nb\rc\n日本 x y\nz");
  sv_error_set(&error, SV_BAD_INPUT, "here");
  sv_error_locate(&error, SV_TEXT("q"), source, 1, sv_text_find(source, SV_TEXT("x")));
  assert_report(&error, "q:4:4: here\n  日本 x y\n       ^\n");
}

TEST(a_long_line_is_cut_between_characters) {
  SvError  error = {0};
  SvBuffer line  = {0};
  for (size_t i = 0; i < 200; ++i) {
    sv_buffer_add_string(&line, "€");
  }
  sv_error_locate(&error, SV_TEXT("q"), sv_buffer_text(&line), 1, 300);
  assert_int_equal(error.column, 101);
  assert_in_range(error.excerpt.length, 100, 150);
  assert_true(sv_text_starts_with(error.excerpt, SV_TEXT("€")));
  assert_true(sv_text_ends_with(error.excerpt, SV_TEXT("€")));
  sv_buffer_free(&line);
  sv_error_clear(&error);
}

TEST(a_report_cannot_steer_a_terminal) {
  SvError error = {0};
  sv_error_set(&error, SV_FAILED, "%s", "\x1B[2J \xFF \xC2\x9B");
  assert_report(&error, "\\u001B[2J \\xFF \\u009B\n");
}

static SvStatus status_of(SvWatch watch) {
  SvError        error  = {0};
  const bool     passed = sv_watch_check(&watch, &error);
  const SvStatus status = error.status;
  assert_int_equal(passed, status == SV_OK);
  sv_error_clear(&error);
  return status;
}

static bool always(void* context) {
  (void)context;
  return true;
}

TEST(each_limit_fails_with_its_own_status) {
  assert_int_equal(status_of((SvWatch){.budget = {.used = SIZE_MAX}}), SV_OK);
  assert_int_equal(status_of((SvWatch){.budget = {.used = 10, .limit = 10}}), SV_OK);
  assert_int_equal(status_of((SvWatch){.budget = {.used = 11, .limit = 10}}), SV_OVER_BUDGET);
  assert_int_equal(status_of((SvWatch){.deadline = sv_now() / 2}), SV_TIMED_OUT);
  assert_int_equal(status_of((SvWatch){.is_cancelled = always}), SV_CANCELLED);
}

TEST(a_huge_allocation_does_not_wrap_around_the_budget) {
  SvError error = {0};
  SvWatch watch = {.budget = {.used = 5, .limit = 10}};
  assert_true(sv_watch_afford(&watch, 5, &error));
  assert_false(sv_watch_afford(&watch, SIZE_MAX, &error));
  sv_error_clear(&error);
}

static void collect(void* notices, SvText notice) {
  sv_buffer_add(notices, notice);
}

TEST(notices_reach_only_a_listener) {
  SvBuffer notices = {0};
  SvWatch  watch   = {.context = &notices};
  sv_watch_notice(&watch, "dropped");
  watch.on_notice = collect;
  sv_watch_notice(&watch, "%d kept", 1);
  assert_text(sv_buffer_text(&notices), "1 kept");
  sv_buffer_free(&notices);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_first_cause_place_and_hint_are_kept),
      cmocka_unit_test(lines_end_in_any_way_and_the_caret_allows_for_wide_characters),
      cmocka_unit_test(a_long_line_is_cut_between_characters),
      cmocka_unit_test(a_report_cannot_steer_a_terminal),
      cmocka_unit_test(each_limit_fails_with_its_own_status),
      cmocka_unit_test(a_huge_allocation_does_not_wrap_around_the_budget),
      cmocka_unit_test(notices_reach_only_a_listener),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
