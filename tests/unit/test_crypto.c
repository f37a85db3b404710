#include "tests/unit/unit.h"
#include "util/crypto.h"

TEST(each_digest_has_its_full_length) {
  static const char* const of_abc[] = {
      [SV_MD5]    = "900150983cd24fb0d6963f7d28e17f72",
      [SV_SHA1]   = "a9993e364706816aba3e25717850c26c9cd0d89d",
      [SV_SHA256] = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
      [SV_SHA384] = ("cb00753f45a35e8bb5a03d699ac65007272c32ab0eded163"
                     "1a8b605a43ff5bed8086072ba1e7cc2358baeca134c825a7"),
      [SV_SHA512] = ("ddaf35a193617abacc417349ae20413112e6fa4e89a97ea20a9eeee64b55d39a"
                     "2192992a274fc1a836ba3c23a3feebbd454d4423643ce80e2a9ac94fa54ca49f"),
  };
  SvArena arena = {0};
  for (SvDigestKind kind = 0; kind < SV_COUNT(of_abc); ++kind) {
    assert_text(sv_hexadecimal(sv_digest_bytes(kind, SV_TEXT("abc"), &arena), &arena),
                of_abc[kind]);
  }
  assert_text(sv_hexadecimal(sv_digest_bytes(SV_MD5, (SvText){0}, &arena), &arena),
              "d41d8cd98f00b204e9800998ecf8427e");
  sv_arena_free(&arena);
}

TEST(only_the_whole_secret_is_the_secret) {
  SvArena arena = {0};
  assert_true(sv_is_secret(SV_TEXT("sesame"), SV_TEXT("sesame"), &arena));
  assert_false(sv_is_secret(SV_TEXT("sesam"), SV_TEXT("sesame"), &arena));
  assert_false(sv_is_secret((SvText){0}, SV_TEXT("sesame"), &arena));
  sv_arena_free(&arena);
}

TEST(base64_goes_both_ways_at_each_length) {
  static const char* const cases[][2] = {
      {"", ""}, {"f", "Zg=="}, {"fo", "Zm8="}, {"foo", "Zm9v"}, {"foo\xFF", "Zm9v/w=="}};
  SvArena arena = {0};
  for (size_t i = 0; i < SV_COUNT(cases); ++i) {
    SvText bytes = {0};
    assert_text(sv_base64_encode(sv_text(cases[i][0]), &arena), cases[i][1]);
    assert_true(sv_base64_decode(sv_text(cases[i][1]), &bytes, &arena));
    assert_text(bytes, cases[i][0]);
  }
  sv_arena_free(&arena);
}

TEST(base64_may_have_spaces_but_needs_its_padding_and_its_alphabet) {
  SvArena arena = {0};
  SvText  bytes = {0};
  assert_true(sv_base64_decode(SV_TEXT("Zm9v\n Yg=="), &bytes, &arena));
  assert_text(bytes, "foob");
  assert_false(sv_base64_decode(SV_TEXT("Zm9vYg"), &bytes, &arena));
  assert_text(bytes, "foob");
  assert_false(sv_base64_decode(SV_TEXT("Zm9v!"), &bytes, &arena));
  assert_text(bytes, "");
  sv_arena_free(&arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_digest_has_its_full_length),
      cmocka_unit_test(only_the_whole_secret_is_the_secret),
      cmocka_unit_test(base64_goes_both_ways_at_each_length),
      cmocka_unit_test(base64_may_have_spaces_but_needs_its_padding_and_its_alphabet),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
