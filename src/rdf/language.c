#include "rdf/language.h"

#include "util/ascii.h"

enum { LONGEST_SUBTAG = 8 };

/// Whether `tag`, whose first part has `length` letters, starts with a code of ISO 639, or with
/// the `x-` of private use or the `i-` of old registrations.
static bool starts_plausibly(SvText tag, size_t length) {
  return length == 1 ? tag.length > 1 && sv_is_among(tag.data[0], "xXiI") : length <= 3;
}

SvText sv_language_tag(SvText text, SvTagRule rule, SvArena* arena) {
  for (size_t start = 0, end = 0; start <= text.length; start = ++end) {
    while (end < text.length && (start ? sv_is_alphanumeric : sv_is_letter)(text.data[end])) {
      ++end;
    }
    if (end == start || (end < text.length && text.data[end] != '-') ||
        (rule >= SV_TAG_WELL_FORMED && end - start > LONGEST_SUBTAG) ||
        (rule == SV_TAG_PLAUSIBLE && !start && !starts_plausibly(text, end))) {
      return SV_TEXT("");
    }
  }
  return sv_lower_text(text, arena);
}

SvText sv_direction_name(SvDirection direction) {
  static const char* const names[] = {
      [SV_DIRECTION_NONE] = "", [SV_DIRECTION_LTR] = "ltr", [SV_DIRECTION_RTL] = "rtl"};
  return sv_text(names[direction]);
}

SvDirection sv_direction_named(SvText name) {
  SvDirection direction = SV_DIRECTION_RTL;
  while (direction != SV_DIRECTION_NONE && !sv_text_equals(name, sv_direction_name(direction))) {
    --direction;
  }
  return direction;
}

bool sv_datatype_needs_language(SvText iri) {
  return sv_text_is(iri, SV_RDF "langString") || sv_text_is(iri, SV_RDF "dirLangString");
}
