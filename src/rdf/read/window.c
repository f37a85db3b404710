#include "rdf/read/window.h"

#include "util/ascii.h"
#include "util/unicode.h"

/// The bytes that are kept before the current token, for the excerpt in a message.
enum { CONTEXT_SIZE = 80 };

static SvPlace move_to(const SvWindow* window, SvPlace place, size_t offset) {
  const char* from = window->bytes.data + place.offset;
  const char* to   = window->bytes.data + offset;
  for (const char* end = NULL; (end = memchr(from, '\n', (size_t)(to - from))); from = end + 1) {
    ++place.line;
    place.column = 1;
  }
  place.column += sv_utf8_length((SvText){from, (size_t)(to - from)});
  place.offset = offset;
  return place;
}

SvPlace sv_window_place(SvWindow* window, size_t offset) {
  const SvPlace from = offset < window->cursor.offset ? window->origin : window->cursor;
  window->cursor     = move_to(window, from, offset);
  return window->cursor;
}

void sv_window_locate(SvWindow* window, size_t offset, SvError* error) {
  if (!error->file.length && !error->line) {
    sv_error_locate(error, window->name, sv_buffer_text(&window->bytes), window->origin.line,
                    offset);
    if (error->line == window->origin.line) {
      error->column += window->origin.column - 1;
    }
  }
}

/// Raises `limit` as far as the bytes from `fresh` on allow.
static bool raise_limit(SvWindow* window, size_t fresh, SvError* error) {
  *sv_buffer_reserve(&window->bytes, 1) = '\0';
  size_t limit                          = window->bytes.length;
  while (window->input && limit > fresh && !sv_is_space(window->bytes.data[limit - 1])) {
    --limit;
  }
  if (window->input && limit == fresh) {
    return true;
  }
  const SvText added = sv_text_slice(sv_buffer_text(&window->bytes), window->limit, limit);
  if (!sv_utf8_is_valid(added)) {
    sv_error_not_utf8(error, added.data[sv_utf8_valid_length(added)]);
    sv_window_locate(window, window->limit + sv_utf8_valid_length(added), error);
    return false;
  }
  window->limit = limit;
  return true;
}

SvWindow sv_window_open(SvText start, SvInput* input, SvText name, SvError* error) {
  SvWindow window = {.input = input, .name = name, .origin = {0, 1, 1}, .cursor = {0, 1, 1}};
  sv_buffer_add(&window.bytes, start);
  raise_limit(&window, 0, error);
  return window;
}

static void drop_start(SvWindow* window, size_t count) {
  window->origin        = move_to(window, window->origin, count);
  window->origin.offset = 0;
  window->cursor        = window->origin;
  window->limit -= count;
  window->bytes.length -= count;
  memmove(window->bytes.data, window->bytes.data + count, window->bytes.length);
}

bool sv_window_slide(SvWindow* window, size_t* keep, SvError* error) {
  if (!window->input || sv_failed(error)) {
    return false;
  }
  if (*keep > CONTEXT_SIZE) {
    drop_start(window, *keep - CONTEXT_SIZE);
    *keep = CONTEXT_SIZE;
  }
  // A token that was cut is scanned again from its start; doubling keeps that linear.
  const size_t fresh = window->bytes.length;
  if (fresh - *keep > SV_MAX_TOKEN_SIZE) {
    sv_error_set(error, SV_BAD_INPUT, "this is longer than the limit of %zu MiB for one term",
                 SV_MAX_TOKEN_SIZE >> 20U);
    sv_error_hint(error, "is a closing quote missing?");
    sv_window_locate(window, *keep, error);
    return false;
  }
  do {
    if (!sv_input_read(window->input, &window->bytes, error)) {
      window->input = NULL;
    }
  } while (window->input && window->bytes.length < 2 * fresh &&
           window->bytes.length - *keep <= SV_MAX_TOKEN_SIZE);
  return !sv_failed(error) && raise_limit(window, fresh, error);
}

void sv_window_close(SvWindow* window) {
  sv_buffer_free(&window->bytes);
}
