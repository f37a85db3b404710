#include "neo4j/bookmarks.h"
#include "neo4j/quote.h"
#include "neo4j/spool.h"
#include "tests/unit/unit.h"

#include <stdlib.h>

enum { MANY = 100000 }; ///< So many rows fill several pages

static bool add_row(SvSpool* spool, int64_t number, SvError* error) {
  const SvText  key     = SV_TEXT("k");
  const SvValue real    = sv_float_value(-0.0);
  const SvValue items[] = {sv_integer_value(number),
                           sv_string_value(SV_TEXT("a\0b")),
                           sv_boolean_value(true),
                           {.type = SV_VALUE_NULL},
                           {.type = SV_VALUE_MAP, .items = &real, .keys = &key, .count = 1},
                           {.type = SV_VALUE_OTHER, .text = key, .type_name = SV_TEXT("UUID")},
                           sv_list_value(NULL, 0)};
  const SvValue row     = sv_list_value(items, SV_COUNT(items));
  return sv_spool_add(spool, &row, error);
}

TEST(values_come_back_in_order_also_from_the_file) {
  SvArena  arena = {0};
  SvError  error = {0};
  SvSpool* spool = sv_spool_new(&arena);
  for (int64_t count = MANY; count; count /= 1000) {
    for (int64_t i = 0; i < count; ++i) {
      assert_true(add_row(spool, i, &error));
    }
    for (int64_t i = 0; i < count - 1; ++i) {
      assert_int_equal(sv_spool_take(spool, &error)->items[0].integer, i);
    }
    SvBuffer      shown = {0};
    const SvValue last  = *sv_spool_take(spool, &error);
    const SvValue rest  = sv_list_value(last.items + 1, last.count - 1);
    sv_cypher_add_literal(&shown, &rest);
    assert_text(sv_buffer_finish(&shown, &arena),
                "['a\\u0000b', true, null, {k: -0.0}, UUID('k'), []]");
    assert_null(sv_spool_take(spool, &error));
  }
  assert_false(sv_failed(&error));
  sv_arena_free(&arena);
}

TEST(a_cleared_spool_has_only_later_values) {
  SvArena  arena = {0};
  SvError  error = {0};
  SvSpool* spool = sv_spool_new(&arena);
  for (int64_t i = 0; i < MANY; ++i) {
    add_row(spool, i, &error);
  }
  sv_spool_clear(spool);
  add_row(spool, -1, &error);
  assert_int_equal(sv_spool_take(spool, &error)->items[0].integer, -1);
  assert_null(sv_spool_take(spool, &error));
  sv_arena_free(&arena);
}

TEST(a_file_that_cannot_be_made_is_a_failure) {
  SvArena  arena = {0};
  SvError  error = {0};
  SvSpool* spool = sv_spool_new(&arena);
  setenv("TMPDIR", "/dev/null/none", true);
  for (int64_t i = 0; i < MANY && add_row(spool, i, &error); ++i) {
  }
  unsetenv("TMPDIR");
  assert_non_null(strstr(error.hint.data, "TMPDIR"));
  sv_error_clear(&error);
  sv_arena_free(&arena);
}

static void receive(SvBookmarks* bookmarks, SvTextList sent, const char* bookmark) {
  const SvValue item = sv_string_value(sv_text(bookmark));
  sv_bookmarks_update(bookmarks, sent, sv_list_value(&item, 1));
}

TEST(a_bookmark_replaces_only_those_that_its_request_carried) {
  SvArena     arena     = {0};
  SvBookmarks bookmarks = {0};
  receive(&bookmarks, (SvTextList){0}, "first");
  const SvTextList sent_twice = sv_bookmarks_copy(&bookmarks, &arena);
  receive(&bookmarks, sent_twice, "quick");
  receive(&bookmarks, sent_twice, "slow");
  assert_int_equal(bookmarks.list.count, 2);
  assert_true(sv_text_list_has(&bookmarks.list, SV_TEXT("quick")));

  receive(&bookmarks, sv_bookmarks_copy(&bookmarks, &arena), "last");
  assert_int_equal(bookmarks.list.count, 1);
  assert_text(bookmarks.list.items[0], "last");
  sv_bookmarks_clear(&bookmarks);
  sv_arena_free(&arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(values_come_back_in_order_also_from_the_file),
      cmocka_unit_test(a_cleared_spool_has_only_later_values),
      cmocka_unit_test(a_file_that_cannot_be_made_is_a_failure),
      cmocka_unit_test(a_bookmark_replaces_only_those_that_its_request_carried),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
