#include "tests/fuzz/fuzz.h"

#include "util/unicode.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

void fuzz_require(bool holds, const char* claim) {
  if (!holds) {
    fprintf(stderr, "It does not hold that %s\n", claim);
    abort();
  }
}

void fuzz_require_outcome(bool has_result, const SvError* error) {
  fuzz_require(has_result != sv_failed(error), "there is either a result or an error");
}

static void close_file(void* descriptor) {
  close(*(int*)descriptor);
}

const char* fuzz_file(SvText content, SvArena* arena) {
  int* descriptor = SV_NEW(arena, int);
  *descriptor     = memfd_create("input", MFD_CLOEXEC);
  fuzz_require(write(*descriptor, content.data, content.length) == (ssize_t)content.length,
               "the input can be written to a file");
  sv_arena_own(arena, close_file, descriptor);
  return sv_arena_format(arena, "/dev/fd/%d", *descriptor).data;
}

static void check_report(const SvError* error, SvArena* arena) {
  SvBuffer buffer = {0};
  sv_error_format(error, &buffer);
  const SvText report = sv_buffer_finish(&buffer, arena);
  fuzz_require(error->message.length, "an error names its cause");
  fuzz_require(sv_utf8_is_valid(report) && !memchr(report.data, '\033', report.length),
               "a report is safe on a terminal");
}

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  SvArena arena = {0};
  SvError error = {0};
  fuzz((SvText){(const char*)data, size}, &arena, &error);
  if (sv_failed(&error)) {
    check_report(&error, &arena);
  }
  sv_error_clear(&error);
  sv_arena_free(&arena);
  return 0;
}
