// What the parsers of Turtle and SPARQL have in common: their state, and taking tokens.
//
// No parsing function returns NULL. After a failure the tokens end, and each function returns
// something harmless, so that only the outermost caller looks at the error.
#ifndef SV_RDF_READ_GRAMMAR_H
#define SV_RDF_READ_GRAMMAR_H

#include "rdf/read/lexer.h"
#include "rdf/term.h"
#include "util/table.h"

/// How deep brackets of all kinds may nest.
#define SV_MAX_NESTING 1000

typedef struct SvGrammar SvGrammar;

/// The ways to write a term, as bits.
typedef enum {
  SV_FORM_IRI         = 1U << 0U,
  SV_FORM_BLANK       = 1U << 1U, ///< `_:label` and `[]`
  SV_FORM_LITERAL     = 1U << 2U,
  SV_FORM_VARIABLE    = 1U << 3U,
  SV_FORM_QUOTED      = 1U << 4U, ///< `<< s p o >>`
  SV_FORM_TRIPLE_TERM = 1U << 5U, ///< `<<( s p o )>>`
  SV_FORM_NESTED      = 1U << 6U, ///< `[ p o ]` and `( items )`
  SV_FORM_ANY         = (1U << 7U) - 1,
} SvForm;

/// The forms that each end of a triple may have, there and inside quoted triples.
typedef struct {
  unsigned subject;
  unsigned object;
} SvTripleForms;

/// What stands between a subject and its objects.
typedef struct {
  const SvTerm* term; ///< NULL for a path
  const void*   path; ///< The dialect's own
  SvPlace       place;
} SvVerb;

/// What one language adds to the shared grammar of triples, and does with them.
typedef struct {
  SvTripleForms forms;
  bool          is_query;  ///< Then terms are kept, `TRUE` is `true`, and a list may stand alone
  bool          is_simple; ///< As N-Triples: IRIs are written in full, and literals in `"`

  /// The term for a blank node's label, or for a new node if `label` is empty.
  const SvTerm* (*blank)(SvGrammar* grammar, SvText label);
  const SvTerm* (*variable)(SvGrammar* grammar, SvText name); ///< NULL if there are none
  void (*parse_path)(SvGrammar* grammar, SvVerb* verb);       ///< NULL if there are none
  void (*emit)(SvGrammar* grammar, const SvTerm* subject, const SvVerb* verb, const SvTerm* object);
} SvDialect;

/// A parser's state. It is the first member of each language's own, which the dialect casts it to.
struct SvGrammar {
  SvLexer          lexer;
  const SvDialect* dialect;
  SvSyntax         syntax;
  SvArena*         arena; ///< For terms
  unsigned         depth;

  SvBuffer           base;
  SvBuffer           resolved;     ///< Room to resolve an IRI
  SvArena            declarations; ///< Holds the prefixes
  SvTextMap*         prefix_by_name;
  SV_LIST(SvPrefix*) prefixes;

  /// Called before a term with `size` bytes of text is made, and may fail the parse. May be NULL.
  void (*on_term)(SvGrammar* grammar, size_t size);

  /// Called after a token was found out of place, and may add a hint. May be NULL.
  void (*advise)(SvGrammar* grammar, const SvToken* token);
};

/// Starts a grammar, whose other public members are set, at the first token of `window`.
void sv_grammar_open(SvGrammar* grammar, SvWindow window, SvText base, SvError* error);

void sv_grammar_close(SvGrammar* grammar);

static inline bool sv_grammar_failed(const SvGrammar* grammar) {
  return sv_failed(grammar->lexer.error);
}

/// Where the current token starts.
static inline size_t sv_here(const SvGrammar* grammar) {
  return grammar->lexer.token.start;
}

static inline bool sv_at(const SvGrammar* grammar, SvTokenKind kind) {
  return grammar->lexer.token.kind == kind;
}

/// Whether the current token is this keyword, in any case.
static inline bool sv_at_word(const SvGrammar* grammar, const char* word) {
  return sv_at(grammar, SV_TOKEN_WORD) &&
         sv_text_equals_caseless(grammar->lexer.token.text, sv_text(word));
}

/// Whether more comes before the closing token `kind`, and before the end.
static inline bool sv_before(const SvGrammar* grammar, SvTokenKind kind) {
  return !sv_at(grammar, kind) && !sv_at(grammar, SV_TOKEN_END);
}

/// The text from `start`, which must still be in the window, to the end of the last token taken.
static inline SvText sv_text_since(const SvGrammar* grammar, size_t start) {
  const SvLexer* lexer = &grammar->lexer;
  return sv_grammar_failed(grammar)
             ? SV_TEXT("")
             : sv_text_slice(sv_buffer_text(&lexer->window.bytes), start, lexer->previous_end);
}

/// Takes the current token if `wanted`, and returns that.
static inline bool sv_accept_if(SvGrammar* grammar, bool wanted) {
  if (wanted) {
    sv_lexer_advance(&grammar->lexer);
  }
  return wanted;
}

static inline bool sv_accept(SvGrammar* grammar, SvTokenKind kind) {
  return sv_accept_if(grammar, sv_at(grammar, kind));
}

static inline bool sv_accept_word(SvGrammar* grammar, const char* word) {
  return sv_accept_if(grammar, sv_at_word(grammar, word));
}

/// Takes a punctuation token, or fails.
void sv_expect(SvGrammar* grammar, SvTokenKind kind);

/// Takes a keyword, or fails.
void sv_expect_word(SvGrammar* grammar, const char* word);

/// Fails because the current token is not what was `expected`. `hint` may be NULL.
void sv_unexpected(SvGrammar* grammar, const char* expected, const char* hint);

/// Fails at `offset`, unless the parse has failed already. `hint` may be NULL.
void sv_reject(SvGrammar* grammar, size_t offset, const char* message, const char* hint);

/// Fails at the current token, which starts `what`, unless the syntax is RDF 1.2.
void sv_require_rdf12(SvGrammar* grammar, const char* what);

/// Takes an opening bracket, or fails, as it also does past SV_MAX_NESTING.
void sv_enter(SvGrammar* grammar, SvTokenKind open);

/// Takes the closing bracket for an sv_enter(), or fails.
void sv_leave(SvGrammar* grammar, SvTokenKind close);

#endif
