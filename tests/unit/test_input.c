#include "tests/unit/reading.h"
#include "util/input.h"
#include "util/unicode.h"

#include <iconv.h>
#include <zlib.h>

static SvText encoded(SvText text, const char* encoding, SvArena* arena) {
  iconv_t converter = iconv_open(encoding, "UTF-8");
  size_t  room      = 4 * text.length;
  char*   start     = sv_arena_take(arena, room);
  char*   out       = start;
  assert_int_equal(iconv(converter, (char**)&text.data, &text.length, &out, &room), 0);
  iconv_close(converter);
  return (SvText){start, (size_t)(out - start)};
}

static const char* gzipped_file(SvText content, SvArena* arena) {
  const char* path = scratch_file(SV_TEXT(""), "", arena);
  gzFile      file = gzopen(path, "wb");
  gzwrite(file, content.data, (unsigned)content.length);
  gzclose(file);
  return path;
}

static void assert_reads_as(const char* path, SvText expected) {
  SvArena arena = {0};
  SvError error = {0};
  SvText  text  = {0};
  assert_true(sv_read_text_file(path, SIZE_MAX, &arena, &text, &error));
  assert_int_equal(text.length, expected.length);
  assert_true(sv_text_equals(text, expected));
  sv_arena_free(&arena);
}

static void assert_unreadable(const char* path, const char* expected) {
  SvArena arena = {0};
  SvError error = {0};
  SvText  text  = {0};
  assert_false(sv_read_text_file(path, 1000, &arena, &text, &error));
  assert_refusal(&error, expected);
  sv_arena_free(&arena);
}

// The lines have an odd length, so that the parts end at every point of one.
TEST(every_encoding_and_line_end_reads_as_the_clean_file) {
  static const char* const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
  static const char* const lines[]     = {"ab,é😀\n", "ab,é😀\r\n", "ab,é😀\r"};

  SvArena      arena = {0};
  const SvText clean = repeated("", lines[0], 40000, "", &arena);
  for (size_t i = 0; i < SV_COUNT(encodings); ++i) {
    for (size_t j = 0; j < SV_COUNT(lines); ++j) {
      const SvText text  = repeated((i + j) % 2 ? "\xEF\xBB\xBF" : "", lines[j], 40000, "", &arena);
      const SvText bytes = encoded(text, encodings[i], &arena);
      assert_reads_as(i == j ? gzipped_file(bytes, &arena) : scratch_file(bytes, "", &arena),
                      clean);
    }
  }
  sv_arena_free(&arena);
}

TEST(a_carriage_return_or_nul_in_a_value_stays) {
  SvArena      arena   = {0};
  const SvText texts[] = {SV_TEXT("a\n\"b\r\nc\"\n"), SV_TEXT("'''\r''' .\n"), SV_TEXT(""),
                          SV_TEXT("<urn:s> <urn:p> \"\0\" .\n")};
  for (size_t i = 0; i < SV_COUNT(texts); ++i) {
    assert_reads_as(scratch_file(texts[i], "", &arena), texts[i]);
  }
  sv_arena_free(&arena);
}

/// A file that is `first` gzipped, and then `rest` as it is.
static const char* gzipped_before(SvText first, SvText rest, SvArena* arena) {
  const char* path = gzipped_file(first, arena);
  FILE*       file = fopen(path, "ab");
  fwrite(rest.data, 1, rest.length, file);
  fclose(file);
  return path;
}

TEST(each_member_of_a_gzip_file_is_read_or_refused) {
#define HEADER "\x1F\x8B\x08\0\0\0\0\0\0\x03"
  const SvText of_b    = SV_TEXT(HEADER "\x4B\x02\0\xF9\xEF\xBE\x71\x01\0\0\0");
  const SvText damaged = SV_TEXT(HEADER "\xFF\x02\0\xF9\xEF\xBE\x71\x01\0\0\0");
  SvArena      arena   = {0};
  assert_reads_as(gzipped_before(SV_TEXT("a"), of_b, &arena), SV_TEXT("ab"));
  assert_reads_as(gzipped_before(SV_TEXT("a"), SV_TEXT("\0\0\0"), &arena), SV_TEXT("a"));
  assert_unreadable(scratch_file(damaged, "", &arena), "damaged");
  assert_unreadable(gzipped_before(SV_TEXT("a"), damaged, &arena), "damaged");
  for (size_t length = 2; length < of_b.length; ++length) {
    assert_unreadable(gzipped_before(SV_TEXT("a"), sv_text_slice(of_b, 0, length), &arena),
                      "cut short");
  }
  sv_arena_free(&arena);
}

TEST(a_file_that_cannot_be_read_says_why) {
  SvArena     arena = {0};
  const char* cut   = gzipped_file(SV_TEXT("some text"), &arena);
  assert_int_equal(truncate(cut, 20), 0);
  assert_unreadable(cut, "gzip data is cut short");
  assert_unreadable(scratch_file(SV_TEXT("\x1F\x8B not really"), "", &arena), "damaged");
  assert_unreadable(scratch_file(SV_TEXT("PK\x03\x04"), "", &arena), "zip archive");
  assert_unreadable(scratch_file(SV_TEXT("a\ncaf\xE9"), "", &arena), ":2:4: the byte 0xE9");
  assert_unreadable(scratch_file(SV_TEXT("\xFF\xFEx\0\0\xD8x\0"), "", &arena), "UTF-16");
  assert_unreadable(scratch_file(SV_TEXT("\xFF\xFEx\0y"), "", &arena), "broken character");
  assert_unreadable(scratch_file(repeated("", "x", 1001, "", &arena), "", &arena), "limit of 1000");
  assert_unreadable("/no/such/file", "cannot open /no/such/file");
  assert_unreadable("/", "cannot read /");
  sv_arena_free(&arena);
}

TEST(only_the_shortest_form_of_a_scalar_value_is_utf8) {
  static const char* const broken[] = {"\x80",         "\xC0\xAF",         "\xE0\x9F\xBF", "\xC3",
                                       "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE2\x82x",    "\xFF"};
  for (size_t i = 0; i < SV_COUNT(broken); ++i) {
    assert_int_equal(sv_utf8_valid_length(sv_text(broken[i])), 0);
  }
  const SvText text = SV_TEXT("eight or more: é€😀.");
  assert_true(sv_utf8_is_valid(text));
  assert_int_equal(sv_utf8_length(text), 19);
  assert_text(sv_text_from(text, sv_utf8_offset(text, 17)), "😀.");
  assert_int_equal(sv_utf8_offset(text, 99), text.length);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_encoding_and_line_end_reads_as_the_clean_file),
      cmocka_unit_test(a_carriage_return_or_nul_in_a_value_stays),
      cmocka_unit_test(each_member_of_a_gzip_file_is_read_or_refused),
      cmocka_unit_test(a_file_that_cannot_be_read_says_why),
      cmocka_unit_test(only_the_shortest_form_of_a_scalar_value_is_utf8),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
