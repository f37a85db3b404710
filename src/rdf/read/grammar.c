#include "rdf/read/grammar.h"

#include "util/ascii.h"

void sv_grammar_open(SvGrammar* grammar, SvWindow window, SvText base, SvError* error) {
  sv_buffer_add(&grammar->base, base);
  grammar->prefix_by_name = sv_text_map_new(&grammar->declarations);
  sv_lexer_open(&grammar->lexer, window, error);
}

void sv_grammar_close(SvGrammar* grammar) {
  sv_lexer_close(&grammar->lexer);
  sv_buffer_free(&grammar->base);
  sv_buffer_free(&grammar->resolved);
  sv_arena_free(&grammar->declarations);
}

void sv_reject(SvGrammar* grammar, size_t offset, const char* message, const char* hint) {
  if (sv_lexer_fail(&grammar->lexer, offset, "%s", message) && hint) {
    sv_error_hint(grammar->lexer.error, "%s", hint);
  }
}

void sv_require_rdf12(SvGrammar* grammar, const char* what) {
  if (grammar->syntax != SV_SYNTAX_RDF12 &&
      sv_lexer_fail(&grammar->lexer, sv_here(grammar), "%s is %s 1.2 syntax", what,
                    grammar->dialect->is_query ? "SPARQL" : "RDF")) {
    sv_error_hint(grammar->lexer.error, "add --model rdf12");
  }
}

static bool follows_prefixed_name(const SvLexer* lexer) {
  const char* text = lexer->window.bytes.data;
  for (size_t i = lexer->token.start; i > 0 && !sv_is_space(text[i - 1]); --i) {
    if (text[i - 1] == ':') {
      return true;
    }
  }
  return false;
}

void sv_unexpected(SvGrammar* grammar, const char* expected, const char* hint) {
  SvLexer*      lexer = &grammar->lexer;
  const SvToken token = lexer->token;
  if (sv_grammar_failed(grammar)) {
    lexer->token.kind = SV_TOKEN_END;
    return;
  }
  if (token.kind == SV_TOKEN_LESS && !sv_is_space(lexer->window.bytes.data[token.end])) {
    sv_lexer_fail_iri(lexer);
  } else if (token.kind == SV_TOKEN_END) {
    sv_lexer_fail(lexer, token.start, "expected %s, but the text ends here", expected);
  } else {
    const SvText found = sv_lexer_source(lexer);
    sv_lexer_fail(lexer, token.start, "expected %s, but found `%.*s%s`", expected,
                  SV_TEXT_ARGS(found), found.length < token.end - token.start ? "..." : "");
  }
  if (hint) {
    sv_error_hint(lexer->error, "%s", hint);
  }
  if (token.kind == SV_TOKEN_SLASH && follows_prefixed_name(lexer)) {
    sv_error_hint(lexer->error, "in a prefixed name, write \\/; or write the IRI in full, in <>");
  }
  if (grammar->advise) {
    grammar->advise(grammar, &token);
  }
}

void sv_expect(SvGrammar* grammar, SvTokenKind kind) {
  if (!sv_accept(grammar, kind)) {
    SvArena scratch = {0};
    sv_unexpected(grammar, sv_arena_format(&scratch, "`%s`", sv_token_spelling(kind)).data, NULL);
    sv_arena_free(&scratch);
  }
}

void sv_expect_word(SvGrammar* grammar, const char* word) {
  if (!sv_accept_word(grammar, word)) {
    sv_unexpected(grammar, word, NULL);
  }
}

void sv_enter(SvGrammar* grammar, SvTokenKind open) {
  if (++grammar->depth > SV_MAX_NESTING) {
    sv_lexer_fail(&grammar->lexer, sv_here(grammar), "brackets nest deeper than the limit of %d",
                  SV_MAX_NESTING);
  }
  sv_expect(grammar, open);
}

void sv_leave(SvGrammar* grammar, SvTokenKind close) {
  --grammar->depth;
  sv_expect(grammar, close);
}
