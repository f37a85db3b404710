// Scanners for the tokens that carry text (Turtle, section 6.5; SPARQL 1.1, section 19.8).
//
// Each looks at the lexer's `token.start`. If its kind of token is there, it sets the token's kind,
// end and texts, and returns true. It also returns true if it has failed the lexer.
#ifndef SV_RDF_READ_SCAN_H
#define SV_RDF_READ_SCAN_H

#include "rdf/read/lexer.h"

bool sv_scan_iri(SvLexer* lexer);

/// Slides the window if the string goes on past it.
bool sv_scan_string(SvLexer* lexer);

bool sv_scan_number(SvLexer* lexer);
bool sv_scan_at_word(SvLexer* lexer);
bool sv_scan_variable(SvLexer* lexer);
bool sv_scan_blank(SvLexer* lexer);

/// Scans a prefixed name or a word.
bool sv_scan_name(SvLexer* lexer);

/// The bytes of the `\uXXXX` or `\UXXXXXXXX` with which `text` starts, or 0 if it does not.
size_t sv_scan_code_point(SvText text, uint32_t* code_point);

/// The bytes from the start of the token on. A scan ends at white space or NUL at the latest.
static inline const char* sv_scan_start(const SvLexer* lexer) {
  return lexer->window.bytes.data + lexer->token.start;
}

/// sv_window_slide() for the lexer's window.
static inline bool sv_lexer_slide(SvLexer* lexer, size_t* keep) {
  lexer->no_colon_till = 0;
  return sv_window_slide(&lexer->window, keep, lexer->error);
}

/// Makes a token of `length` bytes, whose text lacks the first `before` and the last `after`.
static inline bool sv_scan_take(SvLexer* lexer, SvTokenKind kind, size_t length, size_t before,
                                size_t after) {
  lexer->token.kind = kind;
  lexer->token.end  = lexer->token.start + length;
  lexer->token.text = (SvText){sv_scan_start(lexer) + before, length - before - after};
  return true;
}

#endif
