#include "rml/mapping/place.h"

#include "util/unicode.h"

/// The text from the start of line `number` on.
static SvText from_line(SvText text, size_t number) {
  for (size_t line = 1; line < number; ++line) {
    const size_t end = sv_text_find(text, SV_TEXT("\n"));
    text             = sv_text_from(text, end == SV_NOT_FOUND ? text.length : end + 1);
  }
  return text;
}

void sv_rml_locate(SvError* error, SvRmlPlace place) {
  if (!place.document) {
    return;
  }
  const SvText rest   = from_line(place.document->text, place.line);
  const size_t offset = sv_utf8_offset(rest, place.column ? place.column - 1 : 0);
  sv_error_locate(error, place.document->path, rest, place.line, offset);
  sv_rml_hide_password(error);
}

void sv_rml_hide_password(SvError* error) {
  static const SvText signs[] = {SV_TEXT_INIT("password"), SV_TEXT_INIT("jdbc"),
                                 SV_TEXT_INIT("postgres")};
  for (size_t i = 0; i < SV_COUNT(signs); ++i) {
    if (sv_text_find(error->excerpt, signs[i]) != SV_NOT_FOUND) {
      error->excerpt = SV_TEXT("");
    }
  }
}

SvText sv_rml_place_text(SvRmlPlace place, SvArena* arena) {
  return sv_arena_format(arena, "%.*s:%zu", SV_TEXT_ARGS(place.document->path), place.line);
}
