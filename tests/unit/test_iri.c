#include "rdf/iri.h"
#include "tests/unit/unit.h"
#include "util/url.h"

TEST(references_resolve_as_in_rfc_3986) {
  static const char* const cases[][2] = {
      {"g:h", "g:h"},
      {"g", "http://a/b/c/g"},
      {"./g/", "http://a/b/c/g/"},
      {"/g", "http://a/g"},
      {"//g", "http://g"},
      {"?y", "http://a/b/c/d;p?y"},
      {"g?y#s", "http://a/b/c/g?y#s"},
      {"#s", "http://a/b/c/d;p?q#s"},
      {"", "http://a/b/c/d;p?q"},
      {".", "http://a/b/c/"},
      {"..", "http://a/b/"},
      {"../../g", "http://a/g"},
      {"../../../../g", "http://a/g"},
      {"/./g", "http://a/g"},
      {"/../g", "http://a/g"},
      {"..g", "http://a/b/c/..g"},
      {"./g/.", "http://a/b/c/g/"},
      {"g;x=1/../y", "http://a/b/c/y"},
      {"g//../h", "http://a/b/c/g/h"},
      {"g?y/../x", "http://a/b/c/g?y/../x"},
      {"g#s/./x", "http://a/b/c/g#s/./x"},
      {"http://x/../y", "http://x/../y"},
  };
  SvArena arena = {0};
  for (size_t i = 0; i < SV_COUNT(cases); ++i) {
    assert_text(sv_iri_resolve(SV_TEXT("http://a/b/c/d;p?q#f"), sv_text(cases[i][0]), &arena),
                cases[i][1]);
  }
  assert_text(sv_iri_resolve(SV_TEXT("http://a"), SV_TEXT("g"), &arena), "http://a/g");
  assert_text(sv_iri_resolve(SV_TEXT("urn:a"), SV_TEXT("../g"), &arena), "urn:g");
  assert_text(sv_iri_resolve(SV_TEXT(""), SV_TEXT("../g"), &arena), "../g");
  sv_arena_free(&arena);
}

TEST(validity_follows_rfc_3987) {
  static const char* const valid[]   = {"a:",
                                        "urn:x:é",
                                        "http://u:p@h:80/%2F?q/?#f/?",
                                        "http://[::1]:1/",
                                        "http://[v1.x]",
                                        "file:///",
                                        "a:?\xEE\x80\x80"};
  static const char* const invalid[] = {"",
                                        "a",
                                        "/a:b",
                                        "1a:b",
                                        "a:b c",
                                        "a:%2",
                                        "a:#b#c",
                                        "a:[b]",
                                        "http://h:x",
                                        "http://[::g]",
                                        "http://[::1",
                                        "http://[]",
                                        "http://a b@h",
                                        "http://a@b@c",
                                        "a:\xEE\x80\x80",
                                        "a:\xFF"};
  for (size_t i = 0; i < SV_COUNT(valid); ++i) {
    assert_true(sv_iri_is_valid(sv_text(valid[i])));
  }
  for (size_t i = 0; i < SV_COUNT(invalid); ++i) {
    assert_false(sv_iri_is_valid(sv_text(invalid[i])));
  }
}

TEST(the_safe_form_has_exactly_one_inverse) {
  static const char* const others[] = {"a/b", "%2f", "%41", "%", "%C3%A9", "%FF", "a b"};

  const SvText text = SV_TEXT("a é/~%\0\xC2\x85");
  SvBuffer     safe = {0};
  SvBuffer     back = {0};
  sv_iri_add_safe(&safe, text);
  assert_text(sv_buffer_text(&safe), "a%20é%2F~%25%00%C2%85");
  assert_true(sv_iri_add_unescaped(&back, sv_buffer_text(&safe)));
  for (size_t i = 0; i < SV_COUNT(others); ++i) {
    assert_false(sv_iri_add_unescaped(&back, sv_text(others[i])));
  }
  assert_true(sv_text_equals(sv_buffer_text(&back), text));

  safe.length = 0;
  sv_url_add_safe(&safe, SV_TEXT("é-"));
  assert_text(sv_buffer_text(&safe), "%C3%A9-");
  sv_buffer_free(&safe);
  sv_buffer_free(&back);
}

TEST(a_path_becomes_a_file_iri) {
  SvArena arena = {0};
  assert_text(sv_iri_from_path("/a/./b c/../d#é?%", &arena), "file:///a/d%23é%3F%25");
  const SvText relative = sv_iri_from_path("x.ttl", &arena);
  assert_true(sv_iri_is_valid(relative) && sv_text_starts_with(relative, SV_TEXT("file:///")) &&
              sv_text_ends_with(relative, SV_TEXT("/x.ttl")));
  sv_arena_free(&arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(references_resolve_as_in_rfc_3986),
      cmocka_unit_test(validity_follows_rfc_3987),
      cmocka_unit_test(the_safe_form_has_exactly_one_inverse),
      cmocka_unit_test(a_path_becomes_a_file_iri),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
