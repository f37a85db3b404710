#include "rml/json/path.h"
#include "tests/unit/unit.h"

/// After RFC 9535's examples. Each node that a test selects has a text, or an `id` that has one.
static const char document[] =
    "{\"n\": [0, 1, 2, 3, 4, 5, 6], \"a b\": \"space\", \"'\": \"quote\", \"@id\": \"at\","
    " \"é\": \"accent\", \"limit\": 9, \"books\": ["
    "  {\"id\": \"A\", \"price\": 8.95, \"tags\": [\"x\", \"y\"], \"by\": {\"name\": \"Rees\"}},"
    "  {\"id\": \"B\", \"price\": 12, \"tags\": [\"x\", \"y\"], \"isbn\": null, \"re\": \"^B\"},"
    "  {\"id\": \"C\", \"price\": \"9\", \"tags\": [[\"z\"]], \"by\": {\"name\": \"Zoë\"},"
    "   \"big\": 9007199254740993, \"new\": true, \"re\": \"(\"}]}";

typedef struct {
  const char* path;
  const char* expected;
} Case;

static void check_selections(const Case* cases, size_t count, bool flattens) {
  SvArena       arena = {0};
  SvError       error = {0};
  const SvJson* root  = sv_json_parse(sv_text(document), SV_TEXT("d"), 1, &arena, &error)->items;
  for (size_t i = 0; i < count; ++i) {
    const SvJsonPath* path      = sv_jsonpath_parse(sv_text(cases[i].path), &arena, &error);
    SvJsonSelection   selection = {.flattens = flattens};
    assert_text(error.message, "");
    assert_true(sv_jsonpath_select(path, root, &selection, &arena, &error));

    SvBuffer found = {0};
    for (size_t n = 0; n < selection.nodes.count; ++n) {
      const SvJson* node = selection.nodes.items[n];
      sv_buffer_add(
          &found, (sv_json_is_composite(node) ? sv_json_member(node, SV_TEXT("id")) : node)->text);
    }
    assert_text(sv_buffer_finish(&found, &arena), cases[i].expected);
  }
  sv_arena_free(&arena);
}

TEST(names_select_members) {
  static const Case cases[] = {
      {"$.limit", "9"},       {"$['a b']", "space"},      {"$[\"a b\", 'limit']", "space9"},
      {"$['\\'']", "quote"},  {"$['\\u00e9']", "accent"}, {"$.books[*].by.*", "ReesZoë"},
      {"$..name", "ReesZoë"}, {"$.books..[1]", "Byy"},    {"$.missing.x", ""},
      {"$.books.id", ""},     {"$.limit[0]", ""},
  };
  check_selections(cases, SV_COUNT(cases), false);
}

TEST(older_spellings_are_accepted) {
  static const Case cases[] = {
      {"limit", "9"},   {"a b", "space"},    {"@id", "at"},         {"@.limit", "9"},
      {"$.n.[1]", "1"}, {"['é']", "accent"}, {"..name", "ReesZoë"},
  };
  check_selections(cases, SV_COUNT(cases), false);
}

TEST(indexes_and_slices_select_elements) {
  static const Case cases[] = {
      {"$.n[1]", "1"},
      {"$.n[-2]", "5"},
      {"$.n[7]", ""},
      {"$.n[-8]", ""},
      {"$.n[0, 0, 5:]", "0056"},
      {"$.n[1:3]", "12"},
      {"$.n[1:5:2]", "13"},
      {"$.n[5:1:-2]", "53"},
      {"$.n[::-1]", "6543210"},
      {"$.n[-99:99]", "0123456"},
      {"$.n[::0]", ""},
      {"$.n[:-5]", "01"},
      {"$[0:2]", ""},
  };
  check_selections(cases, SV_COUNT(cases), false);
}

TEST(filters_compare_values_of_one_kind) {
  static const Case cases[] = {
      {"$.books[?@.price < 10]", "A"},
      {"$.books[?(@.price >= $.limit)]", "B"},
      {"$.books[?@.price == 1.2e1]", "B"},
      {"$.books[?@.price != 12]", "AC"},
      {"$.books[?@.price <= '9']", "C"},
      {"$.books[?@.id > \"A\" && !(@.new == true)]", "B"},
      {"$.books[?@.isbn]", "B"},
      {"$.books[?!@.isbn]", "AC"},
      {"$.books[?@.isbn == null]", "B"},
      {"$.books[?@.x == @.y]", "ABC"},
      {"$.books[?@.tags == $.books[0].tags]", "AB"},
      {"$.books[?@.by == $.books[2].by]", "C"},
      {"$.books[?@.big == 9007199254740992]", ""},
      {"$.books[?@.tags[?@ == 'y']]", "AB"},
      {"$.n[?@ == 1 || @ > 4 && @ < 6]", "15"},
  };
  check_selections(cases, SV_COUNT(cases), false);
}

TEST(filters_call_functions) {
  static const Case cases[] = {
      {"$.books[?length(@.tags) == 1]", "C"},      {"$.books[?length(@.by.name) == 3]", "C"},
      {"$.books[?length(@.price) == 2]", ""},      {"$.books[?count(@.*) > 5]", "C"},
      {"$.books[?value(@..name) == 'Rees']", "A"}, {"$.books[?match(@.by.name, 'Zo.')]", "C"},
      {"$.books[?match(@.by.name, 'ee')]", ""},    {"$.books[?search(@.by.name, 'ee')]", "A"},
      {"$.books[?search(@.id, @.re)]", "B"},
  };
  check_selections(cases, SV_COUNT(cases), false);
}

TEST(flattening_passes_through_arrays) {
  static const Case cases[] = {
      {"books.tags", "xyxyz"}, {"books.by.name", "ReesZoë"}, {"..id", "ABC"}};
  check_selections(cases, SV_COUNT(cases), true);
}

static void check_refusal(SvText path, const char* complaint) {
  SvArena arena = {0};
  SvError error = {0};
  assert_null(sv_jsonpath_parse(path, &arena, &error));
  if (sv_text_find(error.message, sv_text(complaint)) == SV_NOT_FOUND) {
    fail_msg("%s", error.message.data);
  }
  sv_error_clear(&error);
  sv_arena_free(&arena);
}

TEST(a_wrong_path_is_refused_with_its_character) {
  static const Case cases[] = {
      {"$.a[*]]", "has something unexpected at character 7"},
      {"$.é.", "lacks a name at character 5"},
      {"", "lacks a name"},
      {"$[a]", "lacks a quoted name"},
      {"$['a", "lacks a '''"},
      {"$['\\x']", "invalid string"},
      {"$[9007199254740992]", "invalid index"},
      {"$[?@.a = 1]", "lacks a ']'"},
      {"$[?@.a == ]", "lacks a value"},
      {"$[?1]", "lacks a comparison"},
      {"$[?@.* == 1]", "needs a single value"},
      {"$[?count(1) == 1]", "needs a path"},
      {"$[?match(@, '(')]", "invalid regular expression"},
      {"$.a.length()", "outside a filter"},
  };
  for (size_t i = 0; i < SV_COUNT(cases); ++i) {
    check_refusal(sv_text(cases[i].path), cases[i].expected);
  }
}

TEST(deep_nesting_is_refused) {
  static const char* const openings[] = {"(", "@[?", "length("};
  for (size_t i = 0; i < SV_COUNT(openings); ++i) {
    SvBuffer path = {0};
    sv_buffer_add_string(&path, "$[?");
    for (size_t n = 0; n < 100000; ++n) {
      sv_buffer_add_string(&path, openings[i]);
    }
    check_refusal(sv_buffer_text(&path), "nested too deeply");
    sv_buffer_free(&path);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(names_select_members),
      cmocka_unit_test(older_spellings_are_accepted),
      cmocka_unit_test(indexes_and_slices_select_elements),
      cmocka_unit_test(filters_compare_values_of_one_kind),
      cmocka_unit_test(filters_call_functions),
      cmocka_unit_test(flattening_passes_through_arrays),
      cmocka_unit_test(a_wrong_path_is_refused_with_its_character),
      cmocka_unit_test(deep_nesting_is_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
