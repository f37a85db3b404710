#include "util/error.h"

#include <utf8proc.h>

/// How many bytes of a long line are shown on each side of the caret.
enum { EXCERPT_REACH = 70 };

void sv_error_set(SvError* error, SvStatus status, const char* format, ...) {
  if (sv_failed(error)) {
    return;
  }
  va_list args;
  va_start(args, format);
  error->status  = status;
  error->message = sv_arena_vformat(&error->arena, format, args);
  va_end(args);
}

void sv_error_hint(SvError* error, const char* format, ...) {
  if (error->hint.length) {
    return;
  }
  va_list args;
  va_start(args, format);
  error->hint = sv_arena_vformat(&error->arena, format, args);
  va_end(args);
}

static bool has_place(const SvError* error) {
  return error->file.length || error->line;
}

void sv_error_place(SvError* error, SvText file, size_t line, size_t column) {
  if (!has_place(error)) {
    error->file   = sv_arena_copy(&error->arena, file);
    error->line   = line;
    error->column = column;
  }
}

static bool continues_character(SvText text, size_t offset) {
  return offset < text.length && ((unsigned char)text.data[offset] & 0xC0U) == 0x80;
}

static bool ends_line(SvText text, size_t offset) {
  return text.data[offset] == '\n' ||
         (text.data[offset] == '\r' &&
          (offset + 1 == text.length || text.data[offset + 1] != '\n'));
}

void sv_error_locate(SvError* error, SvText file, SvText source, size_t first_line, size_t offset) {
  if (has_place(error)) {
    return;
  }
  offset        = offset < source.length ? offset : source.length;
  size_t line   = first_line;
  size_t column = 1;
  size_t start  = 0;
  for (size_t i = 0; i < offset; ++i) {
    column += !continues_character(source, i);
    if (ends_line(source, i)) {
      ++line;
      column = 1;
      start  = i + 1;
    }
  }
  sv_error_place(error, file, line, column);

  start = offset - start > EXCERPT_REACH ? offset - EXCERPT_REACH : start;
  while (start < offset && continues_character(source, start)) {
    ++start;
  }
  size_t end = offset;
  while (end < source.length && source.data[end] != '\n' && source.data[end] != '\r' &&
         (end - offset < EXCERPT_REACH ||
          (end - offset < EXCERPT_REACH + 3 && continues_character(source, end)))) {
    ++end;
  }
  error->excerpt = sv_arena_copy(&error->arena, sv_text_slice(source, start, end));
  error->caret   = offset - start;
}

size_t sv_add_printable(SvBuffer* out, SvText text) {
  size_t width = 0;
  for (size_t i = 0; i < text.length;) {
    const utf8proc_uint8_t* bytes  = (const utf8proc_uint8_t*)text.data + i;
    const size_t            before = out->length;
    utf8proc_int32_t        c      = 0;
    const utf8proc_ssize_t  size = utf8proc_iterate(bytes, (utf8proc_ssize_t)(text.length - i), &c);
    i += size > 0 ? (size_t)size : 1;
    if (size <= 0) {
      sv_buffer_format(out, "\\x%02X", *bytes);
    } else if (c == '\t') {
      sv_buffer_add_char(out, ' ');
    } else if (utf8proc_category(c) == UTF8PROC_CATEGORY_CC || (c >= 0x2028 && c <= 0x202E) ||
               (c >= 0x2066 && c <= 0x2069)) { // With the marks that reorder a line
      sv_buffer_format(out, "\\u%04X", (unsigned)c);
    } else {
      sv_buffer_add(out, (SvText){(const char*)bytes, (size_t)size});
      width += (size_t)utf8proc_charwidth(c);
      continue;
    }
    width += out->length - before;
  }
  return width;
}

void sv_error_format(const SvError* error, SvBuffer* out) {
  if (has_place(error)) {
    sv_add_printable(out, error->file);
    if (error->line) {
      sv_buffer_format(out, ":%zu", error->line);
    }
    if (error->column) {
      sv_buffer_format(out, ":%zu", error->column);
    }
    sv_buffer_add_string(out, ": ");
  }
  sv_add_printable(out, error->message);
  if (error->excerpt.length) {
    sv_buffer_add_string(out, "\n  ");
    const size_t indent = sv_add_printable(out, sv_text_slice(error->excerpt, 0, error->caret));
    sv_add_printable(out, sv_text_from(error->excerpt, error->caret));
    sv_buffer_format(out, "\n  %*s^", (int)indent, "");
  }
  if (error->hint.length) {
    sv_buffer_add_string(out, "\nhint: ");
    sv_add_printable(out, error->hint);
  }
  sv_buffer_add_char(out, '\n');
}

void sv_error_clear(SvError* error) {
  sv_arena_free(&error->arena);
  *error = (SvError){0};
}
