#include "rml/source/columns.h"

#include "util/nearest.h"

#include <stdlib.h>
#include <utf8proc.h>

enum { NAMES_IN_HINT = 12 };

/// The two ways in which loosely equal names are made equal: a space becomes nothing, or `_`.
static const SvText spaces[] = {SV_TEXT_INIT(""), SV_TEXT_INIT("_")};

/// `name` in one letter case and Unicode form, and without the quotes that SQL puts around names.
static SvText fold(SvText name, SvText space, SvArena* arena) {
  utf8proc_uint8_t*      mapped = NULL;
  const utf8proc_ssize_t length =
      name.length
          ? utf8proc_map((const utf8proc_uint8_t*)name.data, (utf8proc_ssize_t)name.length, &mapped,
                         UTF8PROC_COMPAT | UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD | UTF8PROC_IGNORE |
                             UTF8PROC_STRIPCC)
          : -1;
  const SvText text =
      sv_text_trim(length < 0 ? name : (SvText){(const char*)mapped, (size_t)length});

  SvBuffer folded = {0};
  sv_buffer_add(&folded, space); // Keeps the two ways apart
  sv_buffer_add_char(&folded, ' ');
  for (size_t i = 0; i < text.length; ++i) {
    if (text.data[i] == ' ') {
      sv_buffer_add(&folded, space);
    } else if (text.data[i] != '"') {
      sv_buffer_add_char(&folded, text.data[i]);
    }
  }
  free(mapped);
  return sv_buffer_finish(&folded, arena);
}

/// What a map holds for a name that several columns have.
static const SvText several = {0};

static void enter(SvTextMap* map, SvText key, const SvText* name) {
  sv_text_map_put(map, key, sv_text_map_get(map, key) ? &several : name);
}

SvRmlColumns sv_rml_columns(SvTextList names, SvArena* arena) {
  const SvRmlColumns columns = {names, sv_text_map_new(arena), sv_text_map_new(arena), arena};
  for (size_t i = 0; i < names.count; ++i) {
    enter(columns.exact, names.items[i], &names.items[i]);
    for (size_t way = 0; way < SV_COUNT(spaces); ++way) {
      enter(columns.loose, fold(names.items[i], spaces[way], arena), &names.items[i]);
    }
  }
  return columns;
}

size_t sv_rml_find_column(const SvRmlColumns* columns, SvText name, bool must_be_exact) {
  const SvText* found = sv_text_map_get(columns->exact, name);
  for (size_t way = 0; !found && !must_be_exact && way < SV_COUNT(spaces); ++way) {
    found = sv_text_map_get(columns->loose, fold(name, spaces[way], columns->arena));
  }
  if (!found) {
    return SV_NOT_FOUND;
  }
  return found == &several ? SV_RML_AMBIGUOUS : (size_t)(found - columns->names.items);
}

static void suggest(const SvRmlColumns* columns, SvText name, SvError* error) {
  SvNearest nearest = {.word = name};
  SvBuffer  list    = {0};
  for (size_t i = 0; i < columns->names.count; ++i) {
    sv_nearest_consider(&nearest, sv_text_trim(columns->names.items[i]));
    if (i < NAMES_IN_HINT) {
      sv_buffer_format(&list, "%s\"%.*s\"", i ? ", " : "", SV_TEXT_ARGS(columns->names.items[i]));
    }
  }
  if (nearest.best.length) {
    sv_error_hint(error, "did you mean \"%.*s\"?", SV_TEXT_ARGS(nearest.best));
  } else {
    sv_error_hint(error, "its columns are %.*s%s", SV_TEXT_ARGS(sv_buffer_text(&list)),
                  columns->names.count > NAMES_IN_HINT ? " and others" : "");
  }
  sv_buffer_free(&list);
}

bool sv_rml_require_column(const SvRmlColumns* columns, SvRmlReference reference,
                           bool must_be_exact, SvText table, size_t* index, SvError* error) {
  *index = sv_rml_find_column(columns, reference.text, must_be_exact);
  if (*index < SV_RML_AMBIGUOUS) {
    return true;
  }
  (void)SV_RML_FAIL(error, reference.place, "%.*s has %s column \"%.*s\"", SV_TEXT_ARGS(table),
                    *index == SV_NOT_FOUND ? "no" : "more than one", SV_TEXT_ARGS(reference.text));
  if (*index == SV_NOT_FOUND) {
    suggest(columns, reference.text, error);
  }
  return false;
}
