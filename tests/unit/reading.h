// Inputs for tests of readers, and an assertion for their refusals.
#ifndef SV_TESTS_READING_H
#define SV_TESTS_READING_H

#include "tests/unit/unit.h"
#include "util/error.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static inline void remove_scratch_file(void* path) {
  unlink(path);
}

/// The path of a new file that holds `content`, and is removed with `arena`.
static inline const char* scratch_file(SvText content, const char* extension, SvArena* arena) {
  const char* folder = getenv("TMPDIR");
  char*       path =
      (char*)sv_arena_format(arena, "%s/starview-XXXXXX%s", folder ? folder : "/tmp", extension)
          .data;
  const int descriptor = mkstemps(path, (int)strlen(extension));
  assert_true(descriptor >= 0);
  assert_int_equal(write(descriptor, content.data, content.length), content.length);
  close(descriptor);
  sv_arena_own(arena, remove_scratch_file, path);
  return path;
}

/// `before`, then `piece` `count` times, then `after`.
static inline SvText repeated(const char* before, const char* piece, size_t count,
                              const char* after, SvArena* arena) {
  SvBuffer text = {0};
  sv_buffer_add_string(&text, before);
  for (size_t i = 0; i < count; ++i) {
    sv_buffer_add_string(&text, piece);
  }
  sv_buffer_add_string(&text, after);
  return sv_buffer_finish(&text, arena);
}

/// Asserts that `error` is bad input whose report holds `expected`, and clears it.
static inline void assert_refusal(SvError* error, const char* expected) {
  SvBuffer report = {0};
  sv_error_format(error, &report);
  if (error->status != SV_BAD_INPUT ||
      sv_text_find(sv_buffer_text(&report), sv_text(expected)) == SV_NOT_FOUND) {
    fail_msg("no \"%s\" in:\n%.*s", expected, SV_TEXT_ARGS(sv_buffer_text(&report)));
  }
  sv_buffer_free(&report);
  sv_error_clear(error);
}

#endif
