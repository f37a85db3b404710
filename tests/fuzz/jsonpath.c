// The first line is a JSONPath, which is applied to the JSON after it.
#include "rml/json/path.h"
#include "tests/fuzz/fuzz.h"
#include "util/unicode.h"

/// Each filter and each `..` multiplies the work, rightly, so the document is kept small.
enum { LONGEST_DOCUMENT = 200 };

void fuzz(SvText input, SvArena* arena, SvError* error) {
  const size_t end = sv_text_find(input, SV_TEXT("\n"));
  if (end == SV_NOT_FOUND || !sv_utf8_is_valid(input)) {
    return; // Mappings and sources are checked for UTF-8 before they are parsed
  }
  const SvJsonPath* path = sv_jsonpath_parse(sv_text_slice(input, 0, end), arena, error);
  fuzz_require_outcome(path, error);
  if (!path) {
    return;
  }
  const SvJson* values = sv_json_parse(sv_text_from(input, end), SV_TEXT("input"), 1, arena, error);
  fuzz_require_outcome(values, error);
  if (values && values->count && input.length - end <= LONGEST_DOCUMENT) {
    SvJsonSelection selection = {.flattens = input.length % 2};
    fuzz_require_outcome(sv_jsonpath_select(path, values->items, &selection, arena, error), error);
  }
}
