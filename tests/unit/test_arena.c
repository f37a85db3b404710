#include "tests/unit/unit.h"
#include "util/table.h"

TEST(memory_is_aligned_and_zeroed_after_a_reset) {
  SvArena arena = {0};
  memset(sv_arena_take(&arena, 100), 0xFF, 100);
  sv_arena_reset(&arena);
  sv_arena_take(&arena, 3);
  const int64_t* numbers = SV_NEW_ARRAY(&arena, int64_t, 2);
  assert_int_equal((uintptr_t)numbers % sizeof(int64_t), 0);
  assert_int_equal(numbers[0] | numbers[1], 0);
  sv_arena_free(&arena);
}

TEST(text_in_an_arena_ends_in_nul) {
  SvArena arena = {0};
  assert_string_equal(sv_arena_copy(&arena, sv_text_slice(SV_TEXT("abc"), 0, 2)).data, "ab");
  assert_string_equal(sv_arena_concat(&arena, sv_text(NULL), SV_TEXT("b")).data, "b");
  assert_string_equal(sv_arena_format(&arena, "%d%s", 1, "x").data, "1x");
  sv_arena_free(&arena);
}

TEST(a_reset_gives_back_all_but_the_largest_block) {
  SvBudget budget = {0};
  SvArena  arena  = {.budget = &budget};
  sv_arena_take(&arena, 1);
  sv_arena_take(&arena, 5000000);
  sv_arena_take(&arena, 100000);
  assert_true(budget.used > 5100000);
  sv_arena_reset(&arena);
  assert_in_range(budget.used, 5000000, 5005000);
  sv_arena_free(&arena);
  assert_int_equal(budget.used, 0);
}

static void twice(void* number) {
  *(int*)number *= 2;
}

static void add_one(void* number) {
  ++*(int*)number;
}

TEST(owned_objects_are_released_once_and_newest_first) {
  SvArena arena  = {0};
  int     number = 1;
  sv_arena_own(&arena, twice, &number);
  sv_arena_own(&arena, add_one, &number);
  sv_arena_reset(&arena);
  sv_arena_free(&arena);
  assert_int_equal(number, 4);
}

TEST(a_list_keeps_its_items_as_it_grows) {
  SvArena         arena = {0};
  SV_LIST(size_t) list  = {0};
  for (size_t i = 0; i < 5000; ++i) {
    SV_APPEND(&arena, &list, i);
  }
  assert_int_equal(list.count, 5000);
  for (size_t i = 0; i < list.count; ++i) {
    assert_int_equal(list.items[i], i);
  }
  sv_arena_free(&arena);
}

static bool same_number(const void* item, const void* key) {
  return *(const int*)item == *(const int*)key;
}

TEST(a_table_tells_apart_items_of_one_hash) {
  SvBudget budget = {0};
  SvTable  table  = {.budget = &budget};
  int      numbers[100];
  for (int i = 0; i < 100; ++i) {
    numbers[i] = i;
    assert_null(sv_table_find(&table, UINT64_MAX, same_number, &i));
    sv_table_add(&table, UINT64_MAX, &numbers[i]);
  }
  for (int i = 0; i < 100; ++i) {
    assert_ptr_equal(sv_table_find(&table, UINT64_MAX, same_number, &i), &numbers[i]);
  }
  assert_true(budget.used > 0);
  sv_table_free(&table);
  assert_int_equal(budget.used, 0);
}

TEST(a_map_copies_keys_and_replaces_values) {
  SvArena    arena = {0};
  SvTextMap* map   = sv_text_map_new(&arena);
  char       key[] = "a";
  sv_text_map_put(map, sv_text(key), "first");
  sv_text_map_put(map, sv_text(key), "second");
  key[0] = 'b';
  assert_string_equal(sv_text_map_get(map, SV_TEXT("a")), "second");
  assert_null(sv_text_map_get(map, SV_TEXT("b")));
  assert_null(sv_text_map_get(map, SV_TEXT("a\0")));
  sv_arena_free(&arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(memory_is_aligned_and_zeroed_after_a_reset),
      cmocka_unit_test(text_in_an_arena_ends_in_nul),
      cmocka_unit_test(a_reset_gives_back_all_but_the_largest_block),
      cmocka_unit_test(owned_objects_are_released_once_and_newest_first),
      cmocka_unit_test(a_list_keeps_its_items_as_it_grows),
      cmocka_unit_test(a_table_tells_apart_items_of_one_hash),
      cmocka_unit_test(a_map_copies_keys_and_replaces_values),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
