// What the libFuzzer targets share. scripts/fuzz builds and runs them.
#ifndef SV_TESTS_FUZZ_H
#define SV_TESTS_FUZZ_H

#include "util/error.h"

/// Tries one input. Each target defines it. `arena` is freed, and `error` checked, afterwards.
void fuzz(SvText input, SvArena* arena, SvError* error);

/// Ends the run with a finding, unless `holds`.
void fuzz_require(bool holds, const char* claim);

/// Requires that a step gave a result just if it did not fail.
void fuzz_require_outcome(bool has_result, const SvError* error);

/// The path of a file in memory that holds `content` until `arena` is freed.
const char* fuzz_file(SvText content, SvArena* arena);

#endif
