// Names, words and numbers.
#include "rdf/read/scan.h"

#include "util/ascii.h"
#include "util/unicode.h"

/// The classes of the characters in names.
enum {
  LETTER     = 1U << 0U, ///< PN_CHARS_BASE
  DIGIT      = 1U << 1U,
  UNDERSCORE = 1U << 2U,
  HYPHEN     = 1U << 3U,
  MARK       = 1U << 4U, ///< Accents and joiners, with which no name starts
  DOT        = 1U << 5U, ///< With which no name ends
  COLON      = 1U << 6U,

  FIRST = LETTER | DIGIT | UNDERSCORE,
  INNER = FIRST | HYPHEN | MARK | DOT,
};

static const uint8_t ascii_classes[256] = {
    ['a' ... 'z'] = LETTER, ['A' ... 'Z'] = LETTER, ['0' ... '9'] = DIGIT,
    ['_'] = UNDERSCORE,     ['-'] = HYPHEN,         ['.'] = DOT,
    [':'] = COLON,
};

static const struct {
  uint32_t first;
  uint32_t last;
  unsigned classes;
} other_classes[] = {
    {0xB7, 0xB7, MARK},       {0xC0, 0xD6, LETTER},     {0xD8, 0xF6, LETTER},
    {0xF8, 0x2FF, LETTER},    {0x300, 0x36F, MARK},     {0x370, 0x37D, LETTER},
    {0x37F, 0x1FFF, LETTER},  {0x200C, 0x200D, LETTER}, {0x203F, 0x2040, MARK},
    {0x2070, 0x218F, LETTER}, {0x2C00, 0x2FEF, LETTER}, {0x3001, 0xD7FF, LETTER},
    {0xF900, 0xFDCF, LETTER}, {0xFDF0, 0xFFFD, LETTER}, {0x10000, 0xEFFFF, LETTER},
};

static size_t match_other(const char* text, unsigned classes) {
  size_t         length     = 0;
  const uint32_t code_point = sv_utf8_next((SvText){text, 4}, &length); // Known to be whole
  for (size_t i = 0; i < SV_COUNT(other_classes); ++i) {
    if (code_point >= other_classes[i].first && code_point <= other_classes[i].last) {
      return other_classes[i].classes & classes ? length : 0;
    }
  }
  return 0;
}

/// The bytes of the character at `text` if it is in one of `classes`, or else 0.
static inline size_t match(const char* text, unsigned classes) {
  const unsigned char c = (unsigned char)*text;
  return c < 0x80 ? (ascii_classes[c] & classes) != 0 : match_other(text, classes);
}

/// The first offset from `i` on whose character is not ASCII in one of `classes`.
static inline size_t skip_ascii(const char* text, size_t i, unsigned classes) {
  while (ascii_classes[(unsigned char)text[i]] & classes) {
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
  return match(text + digits, DIGIT) ? skip_ascii(text, digits, DIGIT) : 0;
}

bool sv_scan_number(SvLexer* lexer) {
  const char*  text   = sv_scan_start(lexer);
  const size_t digits = text[0] == '+' || text[0] == '-';
  size_t       end    = skip_ascii(text, digits, DIGIT);
  SvTokenKind  kind   = SV_TOKEN_INTEGER;
  if (text[end] == '.' &&
      (match(text + end + 1, DIGIT) || (end > digits && exponent_length(text + end + 1)))) {
    kind = SV_TOKEN_DECIMAL;
    end  = skip_ascii(text, end + 1, DIGIT);
  }
  if (end == digits) {
    return false;
  }
  const size_t exponent = exponent_length(text + end);
  return sv_scan_take(lexer, exponent ? SV_TOKEN_DOUBLE : kind, end + exponent, 0, 0);
}

bool sv_scan_at_word(SvLexer* lexer) {
  const char* text = sv_scan_start(lexer);
  size_t      end  = skip_ascii(text, 1, LETTER);
  if (end == 1) {
    return false;
  }
  while (text[end] == '-' && skip_ascii(text, end + 1, LETTER | DIGIT) > end + 1) {
    end = skip_ascii(text, end + 1, LETTER | DIGIT);
  }
  if (text[end] == '-' && text[end + 1] == '-' && skip_ascii(text, end + 2, LETTER) > end + 2) {
    end = skip_ascii(text, end + 2, LETTER); // A base direction
  }
  return sv_scan_take(lexer, SV_TOKEN_AT_WORD, end, 1, 0);
}

bool sv_scan_variable(SvLexer* lexer) {
  const char* text = sv_scan_start(lexer);
  return match(text + 1, FIRST) &&
         sv_scan_take(lexer, SV_TOKEN_VARIABLE, skip(text, 1, FIRST | MARK), 1, 0);
}

bool sv_scan_blank(SvLexer* lexer) {
  const char* text = sv_scan_start(lexer);
  return text[1] == ':' && match(text + 2, FIRST) &&
         sv_scan_take(lexer, SV_TOKEN_BLANK, without_dots(text, skip(text, 2, INNER)), 2, 0);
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
  if (match(text + end, FIRST | COLON) || escape_length(text + end)) {
    for (size_t escape = 1; escape; end += escape) {
      end    = skip(text, end, INNER | COLON);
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
  if (!match(text, LETTER)) {
    return false;
  }
  // In `true-1true-1...`, each word would otherwise look to the far end for a colon.
  if (lexer->token.start >= lexer->no_colon_till) {
    const size_t end = skip(text, 0, INNER);
    if (text[end] == ':' && text[end - 1] != '.') {
      return scan_prefixed_name(lexer, end);
    }
    lexer->no_colon_till = lexer->token.start + end;
  }
  return sv_scan_take(lexer, SV_TOKEN_WORD, skip(text, 0, FIRST), 0, 0);
}
