#include "neo4j/http/decoder.h"
#include "neo4j/http/request.h"
#include "neo4j/quote.h"
#include "neo4j/summary.h"
#include "tests/unit/unit.h"

#define TYPED(type, content) "{\"$type\":\"" type "\",\"_value\":" content "}"
#define INTEGER(digits) TYPED("Integer", "\"" digits "\"")
#define REPLY(rows) "{\"data\":{\"fields\":[\"a\"],\"values\":[" rows "]},\"bookmarks\":[\"b\"]}"

// clang-format off
static const char EVERY_TYPE[] = REPLY(
    "[" INTEGER("-9223372036854775808") "],"
    "[" TYPED("List", "[" TYPED("Float", "\"1.5E300\"") "," TYPED("Float", "\"NaN\"") ","
                          TYPED("Float", "\"-Infinity\"") "," TYPED("Float", "\"-0.0\"") ","
                          TYPED("List", "[]") "," TYPED("Null", "null") "]") "],"
    "[" TYPED("String", "\"a\\u0000\\uD83D\\uDE00'\"") "],"
    "[" TYPED("Map", "{\"$type\":" TYPED("Boolean", "true") ",\"values\":" TYPED("Map", "{}") "}") "],"
    "[" TYPED("ZonedDateTime", "\"2020-01-01T00:00+01:00[Europe/Paris]\"") "],"
    "[" TYPED("Point", "\"SRID=4979;POINT Z (1.0 2.5 -3.0)\"") "],"
    "[" TYPED("Base64", "\"AQI=\"") "],"
    "[" TYPED("Vector", "{\"coordinatesType\":\"FLOAT32\",\"coordinates\":[\"1.0\",\"1.0E-7\"]}") "],"
    "[" TYPED("UUID", "\"01a296d1-da39-7c61-a9db-e70eebb64005\"") "],"
    "[" TYPED("Tensor", "{\"a\":[9007199254740993,null,true,\"\\n\"],\"b\":{}}") "]");
// clang-format on

static const char EVERY_TYPE_SHOWN[] =
    "-9223372036854775808\n"
    "[1.5e+300, NaN, -Infinity, -0.0, [], null]\n"
    "'a\\u0000😀\\''\n"
    "{`$type`: true, values: {}}\n"
    "datetime('2020-01-01T00:00+01:00[Europe/Paris]')\n"
    "point({srid: 4979, x: 1.0, y: 2.5, z: -3.0})\n"
    "Base64('AQI=')\n"
    "Vector('vector([1.0, 1.0E-7], 2, FLOAT32)')\n"
    "UUID('01a296d1-da39-7c61-a9db-e70eebb64005')\n"
    "Tensor('{\"a\":[9007199254740993,null,true,\"\\\\n\"],\"b\":{}}')\n";

/// Feeds a reply in pieces of `step` bytes, and shows each row in `out`. True if it is well formed.
static bool decode(SvDecoder* decoder, SvText reply, size_t step, SvBuffer* out) {
  for (size_t at = 0; at < reply.length; at += step) {
    const size_t end = at + step < reply.length ? at + step : reply.length;
    if (!sv_decoder_feed(decoder, sv_text_slice(reply, at, end))) {
      return false;
    }
    for (const SvValue* row = NULL; (row = sv_decoder_row(decoder));) {
      sv_cypher_add_literal(out, row);
      sv_buffer_add_char(out, '\n');
    }
  }
  return sv_decoder_feed(decoder, SV_TEXT(""));
}

static bool is_well_formed(SvText reply) {
  SvArena    arena = {0};
  SvBuffer   rows  = {0};
  const bool valid = decode(sv_decoder_new(&arena), reply, 7, &rows);
  sv_buffer_free(&rows);
  sv_arena_free(&arena);
  return valid;
}

TEST(rows_are_the_same_wherever_the_reply_is_split) {
  for (size_t step = 1; step < sizeof(EVERY_TYPE); ++step) {
    SvArena    arena   = {0};
    SvBuffer   rows    = {0};
    SvDecoder* decoder = sv_decoder_new(&arena);
    assert_true(decode(decoder, sv_text(EVERY_TYPE), step, &rows));
    assert_text(sv_buffer_finish(&rows, &arena), EVERY_TYPE_SHOWN);
    assert_text(sv_decoder_columns(decoder)->items[0], "a");
    assert_int_equal(sv_value_member_list(sv_decoder_document(decoder), "bookmarks").count, 1);
    sv_arena_free(&arena);
  }
}

TEST(no_part_of_a_reply_passes_for_the_whole) {
  for (size_t length = 0; length < strlen(EVERY_TYPE); ++length) {
    assert_false(is_well_formed((SvText){EVERY_TYPE, length}));
  }
}

TEST(a_value_that_does_not_fit_its_type_is_malformed) {
  static const char* const replies[] = {
      REPLY("[" INTEGER("9223372036854775808") "]"),
      REPLY("[" INTEGER("1.5") "]"),
      REPLY("[" TYPED("Integer", "1") "]"),
      REPLY("[" TYPED("Float", "\"1x\"") "]"),
      REPLY("[" TYPED("Float", "\"\"") "]"),
      REPLY("[" TYPED("String", "null") "]"),
      REPLY("[" TYPED("String", "\"\xFF\"") "]"),
      REPLY("[" TYPED("List", "\"x\"") "]"),
      REPLY("[" TYPED("List", "{}") "]"),
      REPLY("[" TYPED("Map", "[]") "]"),
      REPLY("[" TYPED("Intoger", "\"1\"") "]"),
      REPLY("[" TYPED("Unsupported", "\"Type is not supported\"") "]"),
      REPLY("[" TYPED("Some thing", "\"1\"") "]"),
      REPLY("[{\"$type\":\"Null\"}]"),
      REPLY("[{\"$type\":\"Null\",\"_value\":null,\"more\":1}]"),
      REPLY("[{\"_value\":null,\"$type\":\"Null\"}]"),
      REPLY("[1]"),
      REPLY("[[]]"),
      REPLY("[]"),
      REPLY("[" INTEGER("1") "," INTEGER("2") "]"),
      REPLY(INTEGER("1")),
      "{\"data\":{\"values\":[]}}",
      "{\"data\":{\"fields\":[1],\"values\":[]}}",
      REPLY("") REPLY(""),
  };
  assert_true(is_well_formed(SV_TEXT(REPLY("[" INTEGER("1") "]"))));
  for (size_t i = 0; i < SV_COUNT(replies); ++i) {
    if (is_well_formed(sv_text(replies[i]))) {
      fail_msg("accepted %s", replies[i]);
    }
  }
}

TEST(endless_nesting_is_malformed) {
  SvArena    arena   = {0};
  SvDecoder* decoder = sv_decoder_new(&arena);
  size_t     depth   = 0;
  while (sv_decoder_feed(decoder, SV_TEXT("["))) {
    assert_true(++depth < 100000);
  }
  sv_arena_free(&arena);
}

TEST(memory_does_not_grow_with_the_number_of_rows) {
  SvBudget     budget  = {0};
  SvArena      arena   = {.budget = &budget};
  SvDecoder*   decoder = sv_decoder_new(&arena);
  const SvText row     = SV_TEXT("\"}],[{\"$type\":\"String\",\"_value\":\"some text");
  assert_true(sv_decoder_feed(decoder, SV_TEXT("{\"data\":{\"fields\":[\"a\"],\"values\":[")));
  assert_true(sv_decoder_feed(decoder, sv_text_from(row, 4)));
  for (int i = 0; i < 20000; ++i) {
    assert_true(sv_decoder_feed(decoder, row));
    assert_text(sv_decoder_row(decoder)->text, "some text");
  }
  assert_in_range(budget.used, 1, 32 * 1024);
  sv_arena_free(&arena);
}

TEST(the_summary_has_unknown_names_and_all_hits) {
  const SvText reply = SV_TEXT(
      "{\"notifications\":[{\"code\":\"Neo.ClientNotification.Statement.UnknownLabelWarning\","
      "\"description\":\"Not there (the missing label name is: A (b))\"},{\"code\":\"Other\"}],"
      "\"profiledQueryPlan\":{\"dbHits\":2,\"operatorType\":\"Filter@neo4j\",\"children\":["
      "{\"dbHits\":5,\"records\":3,\"arguments\":{\"Details\":" TYPED("String", "\"n\"") "}}]}}");
  SvArena    arena   = {0};
  SvDecoder* decoder = sv_decoder_new(&arena);
  assert_true(sv_decoder_feed(decoder, reply));
  const SvSummary summary = sv_summary_read(sv_decoder_document(decoder), &arena);
  assert_int_equal(summary.notifications.items[0].kind, SV_NOTIFICATION_UNKNOWN_LABEL);
  assert_text(summary.notifications.items[0].name, "A (b)");
  assert_int_equal(summary.notifications.items[1].kind, SV_NOTIFICATION_OTHER);
  assert_int_equal(summary.db_hits, 7);
  assert_text(summary.profile->name, "Filter");
  assert_text(summary.profile->children.items[0].details, "n");
  assert_int_equal(summary.profile->children.items[0].rows, 3);
  sv_arena_free(&arena);
}

TEST(a_request_states_the_type_of_each_parameter) {
  const SvValue items[] = {sv_float_value(0.1),
                           sv_string_value(SV_TEXT("\"\\\n\0é")),
                           {.type = SV_VALUE_NULL},
                           sv_boolean_value(false),
                           {.type = SV_VALUE_DATE_TIME, .text = SV_TEXT("2020-01-01T00:00Z[UTC]")}};
  const SvText  key     = SV_TEXT("k");
  const SvValue list    = sv_list_value(items, SV_COUNT(items));
  SvParameter   map     = {SV_TEXT("p"),
                           {.type = SV_VALUE_MAP, .items = &list, .keys = &key, .count = 1}};
  SvBuffer      body    = {0};
  sv_request_begin(&body, &(SvStatement){SV_TEXT("RETURN $p"), {&map, 1, 1}},
                   (SvRunOptions){.profile = true}, SV_TEXT("t"));
  SvText bookmarks[] = {SV_TEXT("a"), SV_TEXT("b")};
  sv_request_end(&body, (SvTextList){.items = bookmarks, .count = 2});
  // clang-format off
  assert_text(sv_buffer_text(&body),
      "{\"statement\":\"PROFILE RETURN $p\",\"accessMode\":\"READ\",\"parameters\":{\"p\":"
      TYPED("Map", "{\"k\":" TYPED("List", "["
          TYPED("Float", "\"0.1\"") "," TYPED("String", "\"\\\"\\\\\\n\\u0000é\"") ","
          TYPED("Null", "null") "," TYPED("Boolean", "false") ","
          TYPED("ZonedDateTime", "\"2020-01-01T00:00Z[UTC]\"") "]") "}")
      ",\"starview\":" TYPED("String", "\"t\"") "},\"bookmarks\":[\"a\",\"b\"]}");
  // clang-format on
  sv_buffer_free(&body);
}

TEST(no_name_ends_its_quoting) {
  static const char* const names[][2] = {
      {"Person", "Person"},
      {"_a1", "_a1"},
      {"1a", "`1a`"},
      {"null", "`null`"},
      {"Order", "`Order`"},
      {"orders", "orders"},
      {"ord", "ord"},
      {"yield", "`yield`"},
      {"é", "`é`"},
      {"a b", "`a b`"},
      {"a`) //", "`a``) //`"},
      {"\\u0060", "`\\u005Cu0060`"},
      {"a\nb", "`a\\u000Ab`"},
      {"\xC2\x9B", "`\\u009B`"},
  };
  for (size_t i = 0; i < SV_COUNT(names); ++i) {
    SvBuffer out = {0};
    sv_cypher_add_name(&out, sv_text(names[i][0]));
    assert_text(sv_buffer_text(&out), names[i][1]);
    sv_buffer_free(&out);
  }
  assert_false(sv_cypher_is_name(SV_TEXT("")));
  assert_false(sv_cypher_is_name(SV_TEXT("a\0")));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(rows_are_the_same_wherever_the_reply_is_split),
      cmocka_unit_test(no_part_of_a_reply_passes_for_the_whole),
      cmocka_unit_test(a_value_that_does_not_fit_its_type_is_malformed),
      cmocka_unit_test(endless_nesting_is_malformed),
      cmocka_unit_test(memory_does_not_grow_with_the_number_of_rows),
      cmocka_unit_test(the_summary_has_unknown_names_and_all_hits),
      cmocka_unit_test(a_request_states_the_type_of_each_parameter),
      cmocka_unit_test(no_name_ends_its_quoting),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
