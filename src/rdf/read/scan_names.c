// Names, words and numbers.
#include "rdf/read/scan.h"

#include "rdf/names.h"
#include "util/ascii.h"
#include "util/unicode.h"

static size_t match_other(const char* text, unsigned classes) {
  size_t         length     = 0;
  const uint32_t code_point = sv_utf8_next((SvText){text, 4}, &length); // Known to be whole
  return sv_name_class(code_point) & classes ? length : 0;
}

/// The bytes of the character at `text` if it is in one of `classes`, or else 0.
static inline size_t match(const char* text, unsigned classes) {
  const unsigned char c = (unsigned char)*text;
  return c < 0x80 ? (sv_ascii_name_classes[c] & classes) != 0 : match_other(text, classes);
}

/// The first offset from `i` on whose character is not ASCII in one of `classes`.
static inline size_t skip_ascii(const char* text, size_t i, unsigned classes) {
  while (sv_ascii_name_classes[(unsigned char)text[i]] & classes) {
    ++i;
  }
  return i;
}

/// The first offset from `i` on whose character is in none of `classes`.
static inline size_t skip(const char* text, size_t i, unsigned classes) {
  for (size_t length = 1; length; i += length) {
    i      = skip_ascii(text, i, classes);
    length = match(text + i, classes);
  }
  return i;
}

/// Where a name that reaches `end` ends without its final dots, which belong to the statement.
static size_t without_dots(const char* text, size_t end) {
  while (text[end - 1] == '.' && text[end - 2] != '\\') {
    --end;
  }
  return end;
}

static size_t exponent_length(const char* text) {
  if (text[0] != 'e' && text[0] != 'E') {
    return 0;
  }
  const size_t digits = text[1] == '+' || text[1] == '-' ? 2 : 1;
  return match(text + digits, SV_NAME_DIGIT) ? skip_ascii(text, digits, SV_NAME_DIGIT) : 0;
}

bool sv_scan_number(SvLexer* lexer) {
  const char*  text   = sv_scan_start(lexer);
  const size_t digits = text[0] == '+' || text[0] == '-';
  size_t       end    = skip_ascii(text, digits, SV_NAME_DIGIT);
  SvTokenKind  kind   = SV_TOKEN_INTEGER;
  if (text[end] == '.' &&
      (match(text + end + 1, SV_NAME_DIGIT) || (end > digits && exponent_length(text + end + 1)))) {
    kind = SV_TOKEN_DECIMAL;
    end  = skip_ascii(text, end + 1, SV_NAME_DIGIT);
  }
  if (end == digits) {
    return false;
  }
  const size_t exponent = exponent_length(text + end);
  return sv_scan_take(lexer, exponent ? SV_TOKEN_DOUBLE : kind, end + exponent, 0, 0);
}

bool sv_scan_at_word(SvLexer* lexer) {
  const char* text = sv_scan_start(lexer);
  size_t      end  = skip_ascii(text, 1, SV_NAME_LETTER);
  if (end == 1) {
    return false;
  }
  while (text[end] == '-' && skip_ascii(text, end + 1, SV_NAME_LETTER | SV_NAME_DIGIT) > end + 1) {
    end = skip_ascii(text, end + 1, SV_NAME_LETTER | SV_NAME_DIGIT);
  }
  if (text[end] == '-' && text[end + 1] == '-' &&
      skip_ascii(text, end + 2, SV_NAME_LETTER) > end + 2) {
    end = skip_ascii(text, end + 2, SV_NAME_LETTER); // A base direction
  }
  return sv_scan_take(lexer, SV_TOKEN_AT_WORD, end, 1, 0);
}

bool sv_scan_variable(SvLexer* lexer) {
  const char* text = sv_scan_start(lexer);
  return match(text + 1, SV_NAME_FIRST) &&
         sv_scan_take(lexer, SV_TOKEN_VARIABLE, skip(text, 1, SV_NAME_FIRST | SV_NAME_MARK), 1, 0);
}

bool sv_scan_blank(SvLexer* lexer) {
  const char* text = sv_scan_start(lexer);
  return text[1] == ':' && match(text + 2, SV_NAME_FIRST) &&
         sv_scan_take(lexer, SV_TOKEN_BLANK, without_dots(text, skip(text, 2, SV_NAME_INNER)), 2,
                      0);
}

/// The bytes of a `%XX` or a backslash and its character (PLX) at `text`, or 0.
static size_t escape_length(const char* text) {
  if (text[0] == '%') {
    return sv_hex_value(text[1]) >= 0 && sv_hex_value(text[2]) >= 0 ? 3 : 0;
  }
  return text[0] == '\\' && text[1] && strchr("_~.-!$&'()*+,;=/?#@%", text[1]) ? 2 : 0;
}

static void remove_backslashes(SvLexer* lexer) {
  const SvText local      = lexer->token.text;
  lexer->unescaped.length = 0;
  for (size_t i = 0; i < local.length; ++i) {
    if (local.data[i] != '\\') {
      sv_buffer_add_char(&lexer->unescaped, local.data[i]);
    }
  }
  lexer->token.text = sv_buffer_text(&lexer->unescaped);
}

static bool scan_prefixed_name(SvLexer* lexer, size_t colon) {
  const char* text    = sv_scan_start(lexer);
  size_t      end     = colon + 1;
  bool        escaped = false;
  if (match(text + end, SV_NAME_FIRST | SV_NAME_COLON) || escape_length(text + end)) {
    for (size_t escape = 1; escape; end += escape) {
      end    = skip(text, end, SV_NAME_INNER | SV_NAME_COLON);
      escape = escape_length(text + end);
      escaped |= escape == 2;
    }
  }
  sv_scan_take(lexer, SV_TOKEN_PREFIXED_NAME, without_dots(text, end), colon + 1, 0);
  lexer->token.prefix = (SvText){text, colon};
  if (escaped) {
    remove_backslashes(lexer);
  }
  return true;
}

bool sv_scan_name(SvLexer* lexer) {
  const char* text = sv_scan_start(lexer);
  if (text[0] == ':') {
    return scan_prefixed_name(lexer, 0);
  }
  if (!match(text, SV_NAME_LETTER)) {
    return false;
  }
  // In `true-1true-1...`, each word would otherwise look to the far end for a colon.
  if (lexer->token.start >= lexer->no_colon_till) {
    const size_t end = skip(text, 0, SV_NAME_INNER);
    if (text[end] == ':' && text[end - 1] != '.') {
      return scan_prefixed_name(lexer, end);
    }
    lexer->no_colon_till = lexer->token.start + end;
  }
  return sv_scan_take(lexer, SV_TOKEN_WORD, skip(text, 0, SV_NAME_FIRST), 0, 0);
}
