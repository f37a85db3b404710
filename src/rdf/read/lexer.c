#include "rdf/read/lexer.h"

#include "rdf/read/scan.h"
#include "util/ascii.h"
#include "util/unicode.h"

/// The most characters of a token that a message repeats.
enum { SHOWN_LENGTH = 40 };

static const char spellings[][4] = {
    [SV_TOKEN_DOT]               = ".",
    [SV_TOKEN_SEMICOLON]         = ";",
    [SV_TOKEN_COMMA]             = ",",
    [SV_TOKEN_DATATYPE]          = "^^",
    [SV_TOKEN_OPEN_TRIPLE_TERM]  = "<<(",
    [SV_TOKEN_CLOSE_TRIPLE_TERM] = ")>>",
    [SV_TOKEN_OPEN_QUOTED]       = "<<",
    [SV_TOKEN_CLOSE_QUOTED]      = ">>",
    [SV_TOKEN_OPEN_ANNOTATION]   = "{|",
    [SV_TOKEN_CLOSE_ANNOTATION]  = "|}",
    [SV_TOKEN_OPEN_BRACKET]      = "[",
    [SV_TOKEN_CLOSE_BRACKET]     = "]",
    [SV_TOKEN_OPEN_PARENTHESIS]  = "(",
    [SV_TOKEN_CLOSE_PARENTHESIS] = ")",
    [SV_TOKEN_OPEN_BRACE]        = "{",
    [SV_TOKEN_CLOSE_BRACE]       = "}",
    [SV_TOKEN_TILDE]             = "~",
    [SV_TOKEN_OR]                = "||",
    [SV_TOKEN_AND]               = "&&",
    [SV_TOKEN_NOT_EQUAL]         = "!=",
    [SV_TOKEN_AT_MOST]           = "<=",
    [SV_TOKEN_AT_LEAST]          = ">=",
    [SV_TOKEN_EQUAL]             = "=",
    [SV_TOKEN_LESS]              = "<",
    [SV_TOKEN_GREATER]           = ">",
    [SV_TOKEN_PLUS]              = "+",
    [SV_TOKEN_MINUS]             = "-",
    [SV_TOKEN_STAR]              = "*",
    [SV_TOKEN_SLASH]             = "/",
    [SV_TOKEN_BANG]              = "!",
    [SV_TOKEN_BAR]               = "|",
    [SV_TOKEN_CARET]             = "^",
    [SV_TOKEN_QUESTION]          = "?",
};

#define QUOTES_REMEDY "write strings with straight quotes: \" or '"
#define SPACE_REMEDY "it looks like a space, or is invisible; replace it with a plain space"

/// Characters that word processors, web pages and other languages bring in.
static const struct {
  uint32_t    first;
  uint32_t    last;
  const char* remedy;
} strays[] = {
    {0x2018, 0x201F, QUOTES_REMEDY},
    {0xAB, 0xAB, "write a quoted triple as << s p o >>, and a string with straight quotes"},
    {0xB4, 0xB4, QUOTES_REMEDY},
    {'`', '`', QUOTES_REMEDY},
    {0xA0, 0xA0, SPACE_REMEDY},
    {0x2000, 0x200F, SPACE_REMEDY},
    {0x2028, 0x202F, SPACE_REMEDY},
    {0x3000, 0x3000, SPACE_REMEDY},
    {0x2010, 0x2015, "write a plain hyphen: -"},
    {0x2212, 0x2212, "write a plain hyphen: -"},
    {'&', '&', "\"and\" is written &&; in a prefixed name, write \\&"},
    {'%', '%', "in a prefixed name, two hexadecimal digits must follow it"},
    {'_', '_', "a blank node is written _:name"},
};

const char* sv_token_spelling(SvTokenKind kind) {
  return spellings[kind];
}

bool sv_lexer_fail(SvLexer* lexer, size_t offset, const char* format, ...) {
  lexer->token.kind = SV_TOKEN_END;
  if (sv_failed(lexer->error)) {
    return false;
  }
  SvArena scratch = {0};
  va_list args;
  va_start(args, format);
  sv_error_set(lexer->error, SV_BAD_INPUT, "%s", sv_arena_vformat(&scratch, format, args).data);
  va_end(args);
  sv_arena_free(&scratch);
  sv_window_locate(&lexer->window, offset, lexer->error);
  return true;
}

static void fail_stray(SvLexer* lexer) {
  size_t         length = 0;
  const char*    text   = sv_scan_start(lexer);
  const uint32_t c      = sv_utf8_next((SvText){text, 4}, &length);
  if (c > ' ' && c < 0x7F) {
    sv_lexer_fail(lexer, lexer->token.start, "unexpected character `%c`", *text);
  } else {
    sv_lexer_fail(lexer, lexer->token.start, "unexpected character U+%04X", c);
  }
  for (size_t i = 0; i < SV_COUNT(strays); ++i) {
    if (c >= strays[i].first && c <= strays[i].last) {
      sv_error_hint(lexer->error, "%s", strays[i].remedy);
    }
  }
}

static bool scan_punctuation(SvLexer* lexer) {
  const char* text = sv_scan_start(lexer);
  for (size_t kind = SV_TOKEN_DOT; kind < SV_COUNT(spellings); ++kind) {
    size_t length = 0;
    while (spellings[kind][length] && spellings[kind][length] == text[length]) {
      ++length;
    }
    if (!spellings[kind][length]) {
      return sv_scan_take(lexer, (SvTokenKind)kind, length, 0, 0);
    }
  }
  return false;
}

static bool scan_text(SvLexer* lexer) {
  switch (*sv_scan_start(lexer)) {
  case '<':
    return sv_scan_iri(lexer);
  case '"':
  case '\'':
    return sv_scan_string(lexer);
  case '0' ... '9':
  case '+':
  case '-':
  case '.':
    return sv_scan_number(lexer);
  case '@':
    return sv_scan_at_word(lexer);
  case '?':
  case '$':
    return sv_scan_variable(lexer);
  case '_':
    return sv_scan_blank(lexer);
  default:
    return sv_scan_name(lexer);
  }
}

/// The end of the comment at `offset`, or `offset` itself if it may go on past the window.
static size_t skip_comment(const SvWindow* window, size_t offset) {
  size_t end = offset;
  while (end < window->limit && window->bytes.data[end] != '\n' &&
         window->bytes.data[end] != '\r') {
    ++end;
  }
  return end == window->limit && window->input ? offset : end;
}

/// Moves the token's start past white space and comments. Returns false at the end of the text.
static bool find_token(SvLexer* lexer) {
  SvWindow* window = &lexer->window;
  size_t    offset = lexer->token.start;
  for (;;) {
    const char* text = window->bytes.data + offset;
    size_t      next = offset;
    if (offset < window->limit) {
      if (sv_is_space(*text)) {
        next = offset + 1;
      } else if (*text == '#') {
        next = skip_comment(window, offset);
      } else if (*text == '\xEF' && text[1] == '\xBB' && text[2] == '\xBF') {
        next = offset + 3; // A byte-order mark, as in files that were joined with cat
      } else {
        lexer->token.start = offset;
        return true;
      }
    }
    if (next == offset && !sv_lexer_slide(lexer, &next)) {
      return false;
    }
    offset = next;
  }
}

/// Makes the token that ends the text. It stands after the last character that is no white space.
static void take_end(SvLexer* lexer) {
  size_t end = lexer->window.limit;
  while (end && sv_is_space(lexer->window.bytes.data[end - 1])) {
    --end;
  }
  lexer->token = (SvToken){.kind = SV_TOKEN_END, .start = end, .end = lexer->window.limit};
}

void sv_lexer_advance(SvLexer* lexer) {
  lexer->previous_end = lexer->token.end;
  lexer->token.start  = lexer->token.end;
  if (sv_failed(lexer->error)) {
    lexer->token.kind = SV_TOKEN_END;
  } else if (!find_token(lexer)) {
    take_end(lexer);
  } else if (!scan_text(lexer) && !scan_punctuation(lexer)) {
    fail_stray(lexer);
  }
}

void sv_lexer_seek(SvLexer* lexer, size_t offset) {
  lexer->no_colon_till = 0;
  lexer->token.end     = offset;
  sv_lexer_advance(lexer);
}

void sv_lexer_open(SvLexer* lexer, SvWindow window, SvError* error) {
  *lexer = (SvLexer){.window = window, .error = error};
  sv_lexer_advance(lexer);
}

SvText sv_lexer_source(const SvLexer* lexer) {
  const SvText source = {sv_scan_start(lexer), lexer->token.end - lexer->token.start};
  return sv_text_slice(source, 0, sv_utf8_offset(source, SHOWN_LENGTH));
}

void sv_lexer_close(SvLexer* lexer) {
  sv_window_close(&lexer->window);
  sv_buffer_free(&lexer->unescaped);
}
