#include "rml/run/flaw.h"

#include "util/unicode.h"

enum { SHOWN_CHARACTERS = 100 };

SvText sv_rml_complaint(SvText value, const char* fault, SvArena* arena) {
  const size_t end  = sv_utf8_offset(value, SHOWN_CHARACTERS);
  SvBuffer     text = {0};
  sv_buffer_add_char(&text, '"');
  sv_add_printable(&text, sv_text_slice(value, 0, end));
  sv_buffer_format(&text, "%s\" %s", end < value.length ? "..." : "", fault);
  return sv_buffer_finish(&text, arena);
}

void sv_rml_flaw_merge(SvRmlFlaw* flaw, const SvRmlFlaw* other) {
  const size_t rows = flaw->rows + other->rows;
  if (other->rows && (!flaw->rows || other->first.number < flaw->first.number)) {
    *flaw = *other;
  }
  flaw->rows = rows;
}

static SvText row_place_text(const SvRmlSource* source, SvRmlRowPlace row, SvArena* arena) {
  const SvText name = sv_rml_source_name(source, arena);
  return row.line ? sv_arena_format(arena, "%s:%zu", name.data, row.line)
                  : sv_arena_format(arena, "%s, row %zu", name.data, row.number);
}

void sv_rml_flaw_warn(const SvRmlFlaw* flaw, const SvRmlSource* source, SvWatch* watch) {
  SvArena arena = {0};
  sv_watch_notice(watch, "%s: warning: %s (term map at %s); %zu row%s such a value, which %s",
                  row_place_text(source, flaw->first, &arena).data, flaw->complaint.data,
                  sv_rml_place_text(flaw->recipe->map->place, &arena).data, flaw->rows,
                  flaw->rows == 1 ? " has" : "s have",
                  flaw->is_kept ? "is written as it is" : "gives no triple");
  sv_arena_free(&arena);
}

void sv_rml_flaw_fail(const SvRmlFlaw* flaw, const SvRmlSource* source, SvError* error) {
  sv_error_set(error, SV_BAD_INPUT, "%s (term map at %s)", flaw->complaint.data,
               sv_rml_place_text(flaw->recipe->map->place, &error->arena).data);
  sv_rml_locate_row(error, source, flaw->first);
}

void sv_rml_locate_row(SvError* error, const SvRmlSource* source, SvRmlRowPlace row) {
  sv_error_place(error, row.line ? source->path : row_place_text(source, row, &error->arena),
                 row.line, 0);
}
