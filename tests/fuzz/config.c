// A configuration is read, or refused.
#include "lpg2rdf/config.h"
#include "tests/fuzz/fuzz.h"

void fuzz(SvText input, SvArena* arena, SvError* error) {
  SvWatch watch = {0};
  fuzz_require_outcome(sv_config_read(fuzz_file(input, arena), NULL, &watch, arena, error), error);
}
