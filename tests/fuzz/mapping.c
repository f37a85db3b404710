// An RML mapping is compiled, or refused. It is not run, since it may name any file or database.
#include "rml/plan/plan.h"
#include "tests/fuzz/fuzz.h"

void fuzz(SvText input, SvArena* arena, SvError* error) {
  SvRmlDocument       document = {.path = SV_TEXT("/mapping.ttl"), .text = input};
  SvWatch             watch    = {0};
  const SvRmlMapping* mapping  = sv_rml_read(&document, 1, &watch, arena, error);
  fuzz_require_outcome(mapping && sv_rml_compile(mapping, SV_TEXT(""), arena, error), error);
}
