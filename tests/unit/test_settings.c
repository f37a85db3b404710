#include "neo4j/settings.h"
#include "tests/unit/unit.h"

TEST(each_form_of_endpoint_gives_the_url_of_the_query_api) {
  static const char* const cases[][3] = {
      {NULL, NULL, "http://localhost:7474/db/neo4j/query/v2"},
      {"", "a b/c", "http://localhost:7474/db/a%20b%2Fc/query/v2"},
      {"localhost:7000", "films", "http://localhost:7000/db/films/query/v2"},
      {" HTTP://[::1]:7474/ \n", NULL, "http://[::1]:7474/db/neo4j/query/v2"},
      {"http://h:7474/browser/", NULL, "http://h:7474/db/neo4j/query/v2"},
      {"https://h/graph/db/films/query/v2/", "other", "https://h/graph/db/films/query/v2"},
      {"http://h/db/films/tx/commit", NULL, "http://h/db/films/query/v2"},
      {"http://h/db/tx", NULL, "http://h/db/tx/query/v2"},
      {"http://h/db/db/tx", NULL, "http://h/db/db/query/v2"},
      {"neo4j+s://x.example", NULL, "https://x.example/db/neo4j/query/v2"},
      {"neo4j+s://x.example:7687", NULL, "https://x.example/db/neo4j/query/v2"},
  };
  for (size_t i = 0; i < SV_COUNT(cases); ++i) {
    SvArena                arena    = {0};
    SvError                error    = {0};
    const SvNeo4jOptions   options  = {.endpoint = cases[i][0], .database = cases[i][1]};
    const SvNeo4jSettings* settings = sv_neo4j_settings(&options, &arena, &error);
    const char*            database = settings->database ? settings->database : "neo4j";
    assert_string_equal(sv_neo4j_url(settings, database, &arena), cases[i][2]);
    assert_null(settings->username);
    sv_arena_free(&arena);
  }
}

TEST(a_bolt_endpoint_says_whether_to_check_a_certificate_and_to_route) {
  static const struct {
    const char* endpoint;
    const char* address;
    bool        uses_tls, trusts_any;
    size_t      routing;
  } cases[] = {
      {"bolt://u:p@h", "h:7687", false, false, 0},
      {"bolt+s://[::1]:9/", "[::1]:9", true, false, 0},
      {"bolt+ssc://h", "h:7687", true, true, 0},
      {"neo4j://h?policy=eu&&address=x", "h:7687", false, false, 2},
      {"NEO4J+SSC://h:1", "h:1", true, true, 1},
  };
  for (size_t i = 0; i < SV_COUNT(cases); ++i) {
    SvArena               arena = {0};
    SvError               error = {0};
    const SvBoltSettings* bolt =
        sv_neo4j_settings(&(SvNeo4jOptions){.endpoint = cases[i].endpoint}, &arena, &error)->bolt;
    assert_string_equal(bolt->address, cases[i].address);
    assert_int_equal(bolt->uses_tls, cases[i].uses_tls);
    assert_int_equal(bolt->trusts_any, cases[i].trusts_any);
    assert_int_equal(bolt->routing.count, cases[i].routing);
    sv_arena_free(&arena);
  }
}

TEST(credentials_are_taken_out_of_the_url) {
  SvArena                arena = {0};
  SvError                error = {0};
  const SvNeo4jSettings* settings =
      sv_neo4j_settings(&(SvNeo4jOptions){.endpoint = "http://ann:s%40fe@h:1"}, &arena, &error);
  assert_string_equal(settings->server, "http://h:1");
  assert_string_equal(settings->username, "ann");
  assert_string_equal(settings->password, "s@fe");

  settings = sv_neo4j_settings(&(SvNeo4jOptions){.password = "safe"}, &arena, &error);
  assert_string_equal(settings->username, "neo4j");
  sv_arena_free(&arena);
}

TEST(a_token_is_one_word_and_yields_to_a_password_unless_it_is_preferred) {
  SvArena        arena   = {0};
  SvError        error   = {0};
  SvNeo4jOptions options = {.token = " Bearer a.b-c\n", .username = "ann"};
  assert_string_equal(sv_neo4j_settings(&options, &arena, &error)->token, "a.b-c");
  assert_null(sv_neo4j_settings(&options, &arena, &error)->username);

  options.password = "safe";
  assert_null(sv_neo4j_settings(&options, &arena, &error)->token);
  options.prefers_token = true;
  assert_null(sv_neo4j_settings(&options, &arena, &error)->password);

  options.token = "secret\r\nHost: other";
  assert_null(sv_neo4j_settings(&options, &arena, &error));
  assert_null(strstr(error.message.data, "secret"));
  sv_error_clear(&error);
  sv_arena_free(&arena);
}

TEST(a_wrong_endpoint_is_explained_without_its_password) {
  static const char* const cases[][2] = {
      {"bolt://u:secret@h/db/films", "--database"},
      {"bolt://h?password=secret", "not a valid URL"},
      {"ftp://u:secret@h", "not ftp://"},
      {"http://u:secret@", "not a valid URL"},
      {"http://u:12/secret@h", "not a valid URL"},
      {"http://h:99999", "not a valid URL"},
      {"http://h/?password=secret", "not a valid URL"},
  };
  for (size_t i = 0; i < SV_COUNT(cases); ++i) {
    SvArena  arena = {0};
    SvError  error = {0};
    SvBuffer out   = {0};
    assert_null(sv_neo4j_settings(&(SvNeo4jOptions){.endpoint = cases[i][0]}, &arena, &error));
    assert_int_equal(error.status, SV_BAD_INPUT);
    sv_error_format(&error, &out);
    const char* shown = sv_buffer_finish(&out, &arena).data;
    assert_non_null(strstr(shown, cases[i][1]));
    assert_null(strstr(shown, "secret"));
    sv_error_clear(&error);
    sv_arena_free(&arena);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_form_of_endpoint_gives_the_url_of_the_query_api),
      cmocka_unit_test(a_bolt_endpoint_says_whether_to_check_a_certificate_and_to_route),
      cmocka_unit_test(credentials_are_taken_out_of_the_url),
      cmocka_unit_test(a_token_is_one_word_and_yields_to_a_password_unless_it_is_preferred),
      cmocka_unit_test(a_wrong_endpoint_is_explained_without_its_password),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
