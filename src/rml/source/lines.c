#include "rml/source/lines.h"

#include "util/input.h"
#include "util/unicode.h"

#include <errno.h>
#include <iconv.h>

#define ASSUMED "Windows-1252"

enum {
  LONG_RUN            = 4,  ///< So many bytes past ASCII in a row are rare in Western text
  CHANCE_OF_CHARACTER = 10, ///< Fewer than one in so many of those bytes form UTF-8 by chance
};

struct SvRmlLines {
  SvText      path;
  SvInput*    input; ///< NULL once all is in `raw`
  SvBuffer    raw;   ///< Read, and not yet handed on
  size_t      line;
  const char* encoding; ///< The one that `converter` reads; NULL for UTF-8
  iconv_t     converter;
  bool        is_declared;
  bool        is_table;   ///< Its lines have a limit, while a JSON document may be all one line
  size_t      characters; ///< Valid UTF-8 past ASCII so far; at least 1 if there was any
  size_t      strays;     ///< Bytes so far that are not UTF-8
  size_t      first_stray_line;
};

static void close_lines(void* object) {
  SvRmlLines* lines = object;
  sv_input_close(lines->input);
  sv_buffer_free(&lines->raw);
  if (lines->encoding) {
    iconv_close(lines->converter);
  }
}

static bool start_converting(SvRmlLines* lines, const char* encoding, SvError* error) {
  lines->converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)lines->converter == -1) {
    return SV_FAIL(error, SV_BAD_INPUT, "the encoding \"%s\" is not supported", encoding);
  }
  lines->encoding = encoding;
  return true;
}

/// Whether util/input.h makes UTF-8 of `encoding`.
static bool is_unicode(SvText encoding) {
  return encoding.length > 3 &&
         sv_text_equals_caseless(sv_text_slice(encoding, 0, 3), SV_TEXT("utf"));
}

SvRmlLines* sv_rml_lines_open(const SvRmlSource* source, const SvRmlSources* sources,
                              SvArena* arena, SvError* error) {
  const SvText encoding = source->encoding.length ? source->encoding : sources->encoding;
  SvRmlLines*  lines    = SV_NEW(arena, SvRmlLines);
  *lines                = (SvRmlLines){.path        = source->path,
                                       .line        = 1,
                                       .is_declared = encoding.length > 0,
                                       .is_table    = source->format == SV_RML_CSV};
  sv_arena_own(arena, close_lines, lines);

  sv_buffer_add(&lines->raw, source->content);
  if (!source->content.data && !(lines->input = sv_input_open(source->path.data, error))) {
    return NULL;
  }
  const bool is_utf8 = !encoding.length || is_unicode(encoding) ||
                       (lines->input && sv_input_is_transcoded(lines->input));
  if (!is_utf8 && !start_converting(lines, sv_arena_copy(arena, encoding).data, error)) {
    sv_rml_locate(error, source->place);
    return NULL;
  }
  return lines;
}

static size_t count_line_breaks(SvText text) {
  size_t      count = 0;
  const char* end   = text.data + text.length;
  for (const char* at = text.data; at && (at = memchr(at, '\n', (size_t)(end - at))); ++at) {
    ++count;
  }
  return count;
}

static size_t line_at(const SvRmlLines* lines, SvText text, size_t offset) {
  return lines->line + count_line_breaks(sv_text_slice(text, 0, offset));
}

static bool refuse(const SvRmlLines* lines, size_t line, SvError* error) {
  sv_error_place(error, lines->path, line, 0);
  sv_error_hint(error, "save the file as UTF-8, or name its encoding with --encoding");
  return false;
}

/// Counts the characters and the stray bytes of `text`. Returns whether it could be Western text.
static bool survey(SvRmlLines* lines, SvText text) {
  for (size_t offset = 0; offset < text.length;) {
    const uint32_t c = sv_utf8_next(text, &offset);
    if (c == SV_NOT_A_CHARACTER && !lines->strays++) {
      lines->first_stray_line = line_at(lines, text, offset - 1);
    }
    lines->characters += c >= 0x80 && c != SV_NOT_A_CHARACTER;
  }
  size_t in_short_runs = 0;
  size_t in_long_runs  = 0;
  for (size_t i = 0, run = 0; i <= text.length; ++i) {
    if (i < text.length && (unsigned char)text.data[i] >= 0x80) {
      ++run;
    } else {
      *(run < LONG_RUN ? &in_short_runs : &in_long_runs) += run;
      run = 0;
    }
  }
  return in_long_runs < 2 * (size_t)LONG_RUN || in_long_runs < 2 * in_short_runs;
}

/// Decides from `text` and what came before it whether the file is UTF-8 or Windows-1252.
static bool detect(SvRmlLines* lines, SvText text, SvError* error) {
  if (!lines->encoding && sv_utf8_is_valid(text)) {
    lines->characters += text.length - sv_utf8_length(text);
    return true;
  }
  const bool was_utf8   = !lines->encoding && lines->characters;
  const bool is_western = survey(lines, text);
  const bool is_mixed   = was_utf8 || lines->characters * CHANCE_OF_CHARACTER > lines->strays;
  if (is_mixed || (!lines->encoding && !is_western)) {
    sv_error_set(error, SV_BAD_INPUT, "this line is not UTF-8, and %s",
                 is_western || was_utf8 ? "other text in the file is"
                                        : "it does not look like " ASSUMED);
    return refuse(lines, lines->first_stray_line, error);
  }
  return lines->encoding || start_converting(lines, ASSUMED, error);
}

static bool convert(SvRmlLines* lines, SvText text, SvBuffer* out, SvError* error) {
  char*  from = lines->raw.data; // The same as text.data, but iconv() wants it writable
  size_t left = text.length;
  while (left) {
    const size_t room   = left + left / 2 + 16;
    size_t       unused = room;
    char*        to     = sv_buffer_reserve(out, room);
    const size_t result = iconv(lines->converter, &from, &left, &to, &unused);
    out->length += room - unused;
    if (result == (size_t)-1 && errno != E2BIG) {
      sv_error_set(error, SV_BAD_INPUT, "this line is %s %s",
                   lines->is_declared ? "not" : "neither UTF-8 nor", lines->encoding);
      return refuse(lines, line_at(lines, text, text.length - left), error);
    }
  }
  return true;
}

static bool decode(SvRmlLines* lines, SvText text, SvBuffer* out, SvError* error) {
  if (!lines->is_declared && !detect(lines, text, error)) {
    return false;
  }
  if (lines->encoding) {
    return convert(lines, text, out, error);
  }
  sv_buffer_add(out, text);
  return !lines->is_declared || sv_require_utf8(text, lines->path, lines->line, error);
}

/// Reads until `raw` holds a line break or the rest of the file. Returns the length of its lines.
static size_t fill(SvRmlLines* lines, SvError* error) {
  while (lines->input) {
    const size_t start = lines->raw.length;
    const size_t added = sv_input_read(lines->input, &lines->raw, error);
    const char*  last  = added ? memrchr(lines->raw.data + start, '\n', added) : NULL;
    if (last) {
      return (size_t)(last - lines->raw.data) + 1;
    }
    if (lines->is_table && lines->raw.length > SV_RML_LONGEST_ROW) {
      sv_error_set(error, SV_BAD_INPUT, "this line is longer than the limit of %d MiB",
                   SV_RML_LONGEST_ROW >> 20);
      sv_error_place(error, lines->path, lines->line, 0);
      return 0;
    }
    if (!added) {
      sv_input_close(lines->input);
      lines->input = NULL;
    }
  }
  return lines->raw.length;
}

bool sv_rml_lines_read(SvRmlLines* lines, SvBuffer* out, SvError* error) {
  const size_t length = fill(lines, error);
  const SvText text   = {lines->raw.data, length};
  if (!text.data || !length || sv_failed(error) || !decode(lines, text, out, error)) {
    return false;
  }
  lines->line = line_at(lines, text, length);
  lines->raw.length -= length;
  memmove(lines->raw.data, lines->raw.data + length, lines->raw.length);
  return true;
}

size_t sv_rml_lines_next(const SvRmlLines* lines) {
  return lines->line;
}

void sv_rml_lines_report(const SvRmlLines* lines, SvWatch* watch) {
  if (lines->encoding && !lines->is_declared) {
    sv_watch_notice(watch, "%s: assumed " ASSUMED ", since line %zu is not UTF-8", lines->path.data,
                    lines->first_stray_line);
  }
}
