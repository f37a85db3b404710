// The tokens that Turtle, its relatives and SPARQL share.
#ifndef SV_RDF_READ_LEXER_H
#define SV_RDF_READ_LEXER_H

#include "rdf/read/window.h"

typedef enum {
  SV_TOKEN_END, ///< Also all that follows a failure

  SV_TOKEN_IRI,
  SV_TOKEN_PREFIXED_NAME,
  SV_TOKEN_BLANK,
  SV_TOKEN_VARIABLE,
  SV_TOKEN_STRING,
  SV_TOKEN_LONG_STRING,
  SV_TOKEN_AT_WORD, ///< A language tag, or a directive such as `@prefix`
  SV_TOKEN_INTEGER,
  SV_TOKEN_DECIMAL,
  SV_TOKEN_DOUBLE,
  SV_TOKEN_WORD, ///< A keyword, or a mistake

  // Punctuation: the frequent first, and each before those that it starts with.
  SV_TOKEN_DOT,
  SV_TOKEN_SEMICOLON,
  SV_TOKEN_COMMA,
  SV_TOKEN_DATATYPE,
  SV_TOKEN_OPEN_TRIPLE_TERM,
  SV_TOKEN_CLOSE_TRIPLE_TERM,
  SV_TOKEN_OPEN_QUOTED,
  SV_TOKEN_CLOSE_QUOTED,
  SV_TOKEN_OPEN_ANNOTATION,
  SV_TOKEN_CLOSE_ANNOTATION,
  SV_TOKEN_OPEN_BRACKET,
  SV_TOKEN_CLOSE_BRACKET,
  SV_TOKEN_OPEN_PARENTHESIS,
  SV_TOKEN_CLOSE_PARENTHESIS,
  SV_TOKEN_OPEN_BRACE,
  SV_TOKEN_CLOSE_BRACE,
  SV_TOKEN_TILDE,
  SV_TOKEN_OR,
  SV_TOKEN_AND,
  SV_TOKEN_NOT_EQUAL,
  SV_TOKEN_AT_MOST,
  SV_TOKEN_AT_LEAST,
  SV_TOKEN_EQUAL,
  SV_TOKEN_LESS,
  SV_TOKEN_GREATER,
  SV_TOKEN_PLUS,
  SV_TOKEN_MINUS,
  SV_TOKEN_STAR,
  SV_TOKEN_SLASH,
  SV_TOKEN_BANG,
  SV_TOKEN_BAR,
  SV_TOKEN_CARET,
  SV_TOKEN_QUESTION,
} SvTokenKind;

/// A token. Its texts are valid until the next one is read.
typedef struct {
  SvTokenKind kind;
  size_t      start;  ///< In the window
  size_t      end;    ///< In the window
  SvText      text;   ///< Without delimiters and escapes; of a prefixed name, the local part
  SvText      prefix; ///< Of a prefixed name, without the colon
} SvToken;

/// Reads tokens. After a failure it gives only SV_TOKEN_END, so a parser unwinds by itself and
/// need not test each step.
typedef struct {
  SvWindow window;
  SvToken  token;        ///< The next one for the parser to take
  size_t   previous_end; ///< Of the token before it
  SvError* error;
  SvBuffer unescaped;     ///< The text of a token that has escapes
  size_t   no_colon_till; ///< No prefixed name starts before this offset
} SvLexer;

/// Starts at the first token of `window`, which the lexer then owns.
void sv_lexer_open(SvLexer* lexer, SvWindow window, SvError* error);

/// Reads the next token.
void sv_lexer_advance(SvLexer* lexer);

/// Reads the token at `offset`, which must still be in the window.
void sv_lexer_seek(SvLexer* lexer, size_t offset);

/// Records bad input at `offset`, unless there is a failure already. Returns whether it is new, so
/// that the caller may add a hint.
bool sv_lexer_fail(SvLexer* lexer, size_t offset, const char* format, ...)
    __attribute__((format(printf, 3, 4)));

/// Fails with the reason why the current token, a `<`, starts no IRI.
void sv_lexer_fail_iri(SvLexer* lexer);

/// The current token as it was written, cut short if it is long. For messages.
SvText sv_lexer_source(const SvLexer* lexer);

/// How a punctuation token is written.
const char* sv_token_spelling(SvTokenKind kind);

void sv_lexer_close(SvLexer* lexer);

#endif
