#include "server/accept.h"
#include "server/guard.h"
#include "tests/unit/unit.h"
#include "util/url.h"

#define JSON "application/sparql-results+json"
#define XML "application/sparql-results+xml"

TEST(the_type_with_the_highest_quality_is_chosen) {
  static const char* const cases[][2] = {
      {"", JSON},
      {"*/*", JSON},
      {"text/*", "text/tab-separated-values"},
      {"TEXT/CSV", "text/csv"},
      {"application/json", "application/json"},
      {"text/csv, */*", "text/csv"},
      {"text/csv, " XML, XML},
      {JSON ";q=0.5, " XML " ; charset=utf-8 ; Q=0.501", XML},
      {JSON ";q=0, */*", XML},
      {"text/*;q=0.9, text/tab-separated-values;q=0.1", "text/csv"},
      {"text/html, application/xml;q=0.9, */*;q=0.8", "application/xml"},
      {"text/html, *; q=.2", JSON},
      {"text/csv;q=7, " JSON, JSON},
      {"text/csv;q=0.000", ""},
      {"text/turtle", ""},
      {",;=/", ""},
  };
  for (size_t i = 0; i < SV_COUNT(cases); ++i) {
    const SvChoice choice = sv_choose_format(false, SV_TEXT(""), sv_text(cases[i][0]));
    assert_text(sv_text(choice.media_type), cases[i][1]);
  }
}

TEST(a_name_overrides_the_header_if_it_suits_the_answer) {
  assert_ptr_equal(sv_choose_format(false, SV_TEXT("spreadsheet"), SV_TEXT(JSON)).format.solutions,
                   sv_result_format_find(SV_TEXT("spreadsheet")));
  assert_string_equal(sv_choose_format(true, SV_TEXT("json"), SV_TEXT("text/turtle")).media_type,
                      "text/turtle");
}

TEST(only_the_very_url_of_an_allowed_service_is_allowed) {
  SvText           url      = SV_TEXT("https://a.example/sparql");
  const SvTextList services = {&url, 1, 1};
  assert_true(sv_guard_allows_service(&services, SV_TEXT("HTTPS://A.example:443/x/../sparql")));
  static const SvText others[] = {
      SV_TEXT_INIT("http://a.example/sparql"),
      SV_TEXT_INIT("https://a.example:444/sparql"),
      SV_TEXT_INIT("https://a.example/sparql2"),
      SV_TEXT_INIT("https://a.example/sparql/../admin"),
      SV_TEXT_INIT("https://a.example/sparql?update=CLEAR%20ALL"),
      SV_TEXT_INIT("https://a.example/sparql\0x"),
      SV_TEXT_INIT("https://a.example.b.example/sparql"),
      SV_TEXT_INIT("https://a.example@b.example/sparql"),
      SV_TEXT_INIT("a.example/sparql"),
  };
  for (size_t i = 0; i < SV_COUNT(others); ++i) {
    assert_false(sv_guard_allows_service(&services, others[i]));
  }
}

TEST(a_name_that_only_starts_like_loopback_is_not_loopback) {
  assert_true(sv_host_is_loopback(SV_TEXT("127.1.2.3")));
  assert_true(sv_host_is_loopback(SV_TEXT("LocalHost")));
  assert_true(sv_host_is_loopback(SV_TEXT("[::1]")));
  assert_false(sv_host_is_loopback(SV_TEXT("127.0.0.1.example")));
  assert_false(sv_host_is_loopback(SV_TEXT("localhost.example")));
  assert_false(sv_host_is_loopback(SV_TEXT("")));
}

TEST(queries_share_the_memory_but_none_is_starved) {
  SvPool*  pool  = sv_pool_new(NULL, 2, 1000);
  SvPlace* large = sv_pool_take(pool, 0);
  SvPlace* small = sv_pool_take(pool, 0);
  assert_null(sv_pool_take(pool, 0));

  SvBudget budgets[2] = {{.used = 300}, {.used = 10}};
  sv_pool_share_memory(pool, large, &budgets[0]);
  sv_pool_share_memory(pool, small, &budgets[1]);
  assert_int_equal(budgets[0].limit, 1000);
  assert_int_equal(budgets[1].limit, 700);

  budgets[0].used = 950;
  sv_pool_share_memory(pool, large, &budgets[0]);
  sv_pool_share_memory(pool, small, &budgets[1]);
  assert_int_equal(budgets[0].limit, 990);
  assert_int_equal(budgets[1].limit, 500);

  sv_pool_give_back(pool, large);
  sv_pool_share_memory(pool, small, &budgets[1]);
  assert_int_equal(budgets[1].limit, 1000);
  sv_pool_give_back(pool, small);
  sv_pool_free(pool);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_type_with_the_highest_quality_is_chosen),
      cmocka_unit_test(a_name_overrides_the_header_if_it_suits_the_answer),
      cmocka_unit_test(only_the_very_url_of_an_allowed_service_is_allowed),
      cmocka_unit_test(a_name_that_only_starts_like_loopback_is_not_loopback),
      cmocka_unit_test(queries_share_the_memory_but_none_is_starved),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
