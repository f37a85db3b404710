// cmocka with the headers that it needs, and an assertion for SvText.
#ifndef SV_TESTS_UNIT_H
#define SV_TESTS_UNIT_H

#include "util/text.h"

#include <setjmp.h>
#include <stdarg.h>

// cmocka 2 deprecates assert_in_range(), and cmocka 1 lacks its successor.
#define CMOCKA_DISABLE_DEPRECATION_WARNINGS
#include <cmocka.h>

/// Begins a test that needs no state.
#define TEST(name) static void name(void** state __attribute__((unused)))

/// Asserts that `text` is the C string `expected`.
#define assert_text(text, expected) check_text(text, expected, __FILE__, __LINE__)

static inline void check_text(SvText text, const char* expected, const char* file, int line) {
  if (!sv_text_is(text, expected)) {
    print_error("\"%.*s\" is not \"%s\"\n", SV_TEXT_ARGS(text), expected);
    _fail(file, line);
  }
}

#endif
