// A template is split into parts, or refused.
#include "rml/mapping/template.h"
#include "tests/fuzz/fuzz.h"

void fuzz(SvText input, SvArena* arena, SvError* error) {
  SvRmlTemplate parts = {0};
  fuzz_require_outcome(sv_rml_template_parse(input, &parts, arena, error), error);
  size_t length = 0;
  for (size_t i = 0; i < parts.count; ++i) {
    length += parts.items[i].text.length;
  }
  fuzz_require(length <= input.length, "the parts are no longer than the template");
}
