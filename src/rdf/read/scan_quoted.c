// IRIs and strings.
#include "rdf/read/scan.h"

#include "rdf/iri.h"
#include "util/ascii.h"
#include "util/unicode.h"

size_t sv_scan_code_point(SvText text, uint32_t* code_point) {
  const size_t length = sv_text_starts_with(text, SV_TEXT("\\u"))   ? 6
                        : sv_text_starts_with(text, SV_TEXT("\\U")) ? 10
                                                                    : 0;
  *code_point         = 0;
  for (size_t i = 2; i < length; ++i) {
    if (i == text.length || sv_hex_value(text.data[i]) < 0) {
      return 0;
    }
    *code_point = *code_point << 4U | (uint32_t)sv_hex_value(text.data[i]);
  }
  return length;
}

/// Adds the character of the escape with which `text` starts, and returns the escape's length.
static size_t add_escape(SvLexer* lexer, SvText text) {
  static const char letters[]    = "tbnrf\"'\\";
  static const char characters[] = "\t\b\n\r\f\"'\\";

  const bool   in_iri     = lexer->token.kind == SV_TOKEN_IRI;
  const size_t offset     = (size_t)(text.data - lexer->window.bytes.data);
  const char*  letter     = memchr(letters, text.data[1], sizeof(letters) - 1);
  uint32_t     code_point = 0;
  const size_t length     = sv_scan_code_point(text, &code_point);
  if (letter && !in_iri) {
    sv_buffer_add_char(&lexer->unescaped, characters[letter - letters]);
    return 2;
  }
  if (!length) {
    sv_lexer_fail(lexer, offset, "this backslash starts no escape");
    sv_error_hint(lexer->error, "write a backslash itself as %s", in_iri ? "%5C" : "\\\\");
  } else if (!sv_is_character(code_point)) {
    sv_lexer_fail(lexer, offset, "%.*s is not a character", (int)length, text.data);
    sv_error_hint(lexer->error, "write a character past U+FFFF as \\U and eight digits");
  } else if (in_iri && code_point < 0x80 && sv_iri_forbids[code_point]) {
    sv_lexer_fail(lexer, offset, "an IRI cannot hold %.*s", (int)length, text.data);
    sv_error_hint(lexer->error, "write it as %%%02X", code_point);
  } else {
    sv_buffer_add_code_point(&lexer->unescaped, code_point);
    return length;
  }
  return text.length;
}

/// Replaces the escapes in the token's text.
static void unescape(SvLexer* lexer) {
  SvText rest             = lexer->token.text;
  lexer->unescaped.length = 0;
  for (const char* escape = NULL; (escape = memchr(rest.data, '\\', rest.length));) {
    sv_buffer_add(&lexer->unescaped, sv_text_slice(rest, 0, (size_t)(escape - rest.data)));
    rest = sv_text_from(rest, (size_t)(escape - rest.data));
    rest = sv_text_from(rest, add_escape(lexer, rest));
  }
  sv_buffer_add(&lexer->unescaped, rest);
  lexer->token.text = sv_buffer_text(&lexer->unescaped);
}

/// The offset of the first byte after the `<` at `text` that can be no part of an IRI.
static size_t find_iri_end(const char* text, bool* escaped) {
  for (size_t i = 1;; ++i) {
    while (!sv_iri_forbids[(unsigned char)text[i]]) {
      ++i;
    }
    if (text[i] != '\\') {
      return i;
    }
    *escaped = true;
  }
}

bool sv_scan_iri(SvLexer* lexer) {
  bool         escaped = false;
  const char*  text    = sv_scan_start(lexer);
  const size_t end     = find_iri_end(text, &escaped);
  if (text[end] != '>') {
    return false;
  }
  sv_scan_take(lexer, SV_TOKEN_IRI, end + 1, 1, 1);
  if (escaped) {
    unescape(lexer);
  }
  return true;
}

void sv_lexer_fail_iri(SvLexer* lexer) {
  bool         escaped = false;
  const size_t end     = lexer->token.start + find_iri_end(sv_scan_start(lexer), &escaped);
  const char   c       = lexer->window.bytes.data[end];
  if (end == lexer->window.limit || c == '\n' || c == '\r') {
    sv_lexer_fail(lexer, lexer->token.start, "this IRI has no closing `>`");
  } else if (sv_lexer_fail(lexer, end, "an IRI cannot hold %s",
                           c == ' ' ? "a space" : "this character")) {
    sv_error_hint(lexer->error, "write it as %%%02X, or close the IRI with `>` before it", c);
  }
}

/// The offset of the closing quotes or of a line break that is not allowed, or else at least
/// `available`. The string at `text` opens with `quotes` quotes.
static size_t find_string_end(const char* text, size_t available, size_t quotes, bool* escaped) {
  const char quote = text[0];
  size_t     i     = quotes;
  for (; i < available; ++i) {
    const char c = text[i];
    if (c == '\\') {
      *escaped = true;
      ++i;
    } else if (quotes == 1 ? c == quote || c == '\n' || c == '\r'
                           : c == quote && text[i + 1] == quote && text[i + 2] == quote) {
      break;
    }
  }
  return i;
}

bool sv_scan_string(SvLexer* lexer) {
  const char*  text      = sv_scan_start(lexer);
  const size_t quotes    = text[1] == text[0] && text[2] == text[0] ? 3 : 1;
  bool         escaped   = false;
  size_t       available = 0;
  size_t       end       = 0;
  do {
    available = lexer->window.limit - lexer->token.start;
    end       = find_string_end(sv_scan_start(lexer), available, quotes, &escaped);
  } while (end >= available && sv_lexer_slide(lexer, &lexer->token.start));

  text = sv_scan_start(lexer);
  if (end >= available || text[end] != text[0]) {
    if (sv_lexer_fail(lexer, lexer->token.start, "this string is not closed") && quotes == 1) {
      sv_error_hint(lexer->error, "close it with %c on the same line; write a line break as \\n",
                    text[0]);
    }
    return true;
  }
  sv_scan_take(lexer, quotes == 1 ? SV_TOKEN_STRING : SV_TOKEN_LONG_STRING, end + quotes, quotes,
               quotes);
  if (escaped) {
    unescape(lexer);
  }
  return true;
}
