// The statements of Turtle, TriG, N-Triples and N-Quads.
#include "rdf/read/document.h"
#include "rdf/read/triples.h"

enum {
  RESOURCES = SV_FORM_IRI | SV_FORM_BLANK,
  VALUES    = RESOURCES | SV_FORM_LITERAL | SV_FORM_TRIPLE_TERM,
};

typedef struct {
  SvGrammar     grammar;
  SvDocument*   document;
  const SvTerm* graph; ///< Of the statements being read; NULL for the default graph
} Reader;

static const SvTripleForms graph_names = {0, RESOURCES};

static const SvTerm* make_blank(SvGrammar* grammar, SvText label) {
  return sv_document_blank(((Reader*)grammar)->document, label, grammar->arena);
}

static void emit(SvGrammar* grammar, const SvTerm* subject, const SvVerb* verb,
                 const SvTerm* object) {
  const Reader* reader    = (Reader*)grammar;
  const SvQuad  statement = {{.terms = {subject, verb->term, object}},
                             reader->graph,
                             verb->place.line,
                             verb->place.column};
  sv_document_emit(reader->document, &statement);
}

/// Suggests the format that a file seems to have, if its name says another.
static void advise(SvGrammar* grammar, const SvToken* token) {
  const SvReadFormat format = ((Reader*)grammar)->document->options.format;
  SvError*           error  = grammar->lexer.error;
  if (token->kind == SV_TOKEN_END) {
    return;
  }
  if (token->kind == SV_TOKEN_STRING && sv_text_starts_with(token->text, SV_TEXT("@"))) {
    sv_error_hint(error, "JSON-LD is not read; convert it to Turtle or N-Quads first");
  } else if (format == SV_READ_TURTLE && token->kind == SV_TOKEN_OPEN_BRACE) {
    sv_error_hint(error, "Turtle has no graphs; if this is TriG, name the file .trig");
  } else if (format == SV_READ_NTRIPLES && token->kind == SV_TOKEN_IRI) {
    sv_error_hint(error, "end each triple with `.`; if this is N-Quads, name the file .nq");
  } else if (grammar->dialect->is_simple) {
    sv_error_hint(error, "if this is Turtle or TriG, name the file .ttl or .trig");
  }
}

/// A statement of N-Triples or N-Quads.
static void parse_line(Reader* reader) {
  SvGrammar*          grammar = &reader->grammar;
  const SvTripleForms forms   = grammar->dialect->forms;
  const SvTerm*       subject = sv_parse_subject(grammar, forms).term;
  const SvVerb        verb    = sv_parse_verb(grammar);
  const SvTerm*       object  = sv_parse_term(grammar, forms, "an object");
  const bool          named =
      reader->document->options.format == SV_READ_NQUADS && sv_form_here(grammar) & RESOURCES;
  reader->graph = named ? sv_parse_term(grammar, graph_names, "a graph") : NULL;
  if (sv_at(grammar, SV_TOKEN_DOT)) {
    emit(grammar, subject, &verb, object);
  }
  sv_expect(grammar, SV_TOKEN_DOT);
}

/// Whether the current token is `@name` or, in any case, `name`.
static bool at_directive(const SvGrammar* grammar, const char* name) {
  return sv_at(grammar, SV_TOKEN_AT_WORD) ? sv_text_is(grammar->lexer.token.text, name)
                                          : sv_at_word(grammar, name);
}

/// Takes a directive, if there is one.
static bool accept_directive(Reader* reader) {
  SvGrammar* grammar   = &reader->grammar;
  const bool needs_dot = sv_at(grammar, SV_TOKEN_AT_WORD);
  if (sv_accept_if(grammar, at_directive(grammar, "prefix"))) {
    const SvPrefix* prefix = sv_parse_prefix(grammar);
    if (prefix) {
      sv_document_declare_prefix(reader->document, *prefix);
    }
  } else if (sv_accept_if(grammar, at_directive(grammar, "base"))) {
    sv_parse_base(grammar);
    sv_document_declare_base(reader->document, sv_buffer_text(&grammar->base));
  } else if (at_directive(grammar, "version")) {
    sv_parse_version(grammar);
  } else {
    return false;
  }
  if (needs_dot) {
    sv_expect(grammar, SV_TOKEN_DOT);
  } else if (sv_at(grammar, SV_TOKEN_DOT)) {
    sv_unexpected(grammar, "a subject", "only a directive that starts with @ ends with `.`");
  }
  return true;
}

/// TriG's `{ triples }`, in the graph `name`.
static void parse_graph(Reader* reader, const SvTerm* name) {
  SvGrammar*        grammar = &reader->grammar;
  const SvArenaMark mark    = sv_arena_mark(grammar->arena);
  reader->graph             = name;
  sv_expect(grammar, SV_TOKEN_OPEN_BRACE);
  while (sv_before(grammar, SV_TOKEN_CLOSE_BRACE)) {
    sv_parse_triples(grammar);
    sv_arena_rewind(grammar->arena, mark);
    if (!sv_at(grammar, SV_TOKEN_CLOSE_BRACE)) {
      sv_expect(grammar, SV_TOKEN_DOT);
    }
  }
  sv_expect(grammar, SV_TOKEN_CLOSE_BRACE);
  reader->graph = NULL;
}

/// A statement of Turtle or TriG.
static void parse_statement(Reader* reader) {
  SvGrammar* grammar = &reader->grammar;
  const bool trig    = reader->document->options.format == SV_READ_TRIG;
  if (accept_directive(reader)) {
    return;
  }
  if (trig && sv_at(grammar, SV_TOKEN_OPEN_BRACE)) {
    parse_graph(reader, NULL);
    return;
  }
  if (trig && sv_accept_word(grammar, "GRAPH")) {
    parse_graph(reader, sv_parse_term(grammar, graph_names, "the name of a graph"));
    return;
  }
  const SvNode first = sv_parse_subject(grammar, grammar->dialect->forms);
  if (trig && first.form & RESOURCES && sv_at(grammar, SV_TOKEN_OPEN_BRACE)) {
    parse_graph(reader, first.term);
    return;
  }
  sv_parse_properties(grammar, first);
  if (!sv_accept(grammar, SV_TOKEN_DOT)) {
    sv_unexpected(grammar, "`.`, `;` or `,`", NULL);
  }
}

static SvDialect choose_dialect(const SvReadOptions* options) {
  const bool     simple = options->format == SV_READ_NTRIPLES || options->format == SV_READ_NQUADS;
  const unsigned others = !simple                             ? SV_FORM_QUOTED | SV_FORM_NESTED
                          : options->syntax == SV_SYNTAX_STAR ? SV_FORM_QUOTED
                                                              : 0;
  return (SvDialect){.forms     = {RESOURCES | others, VALUES | others},
                     .is_simple = simple,
                     .blank     = make_blank,
                     .emit      = emit};
}

void sv_read_turtle(SvDocument* document) {
  const SvDialect dialect = choose_dialect(&document->options);
  SvArena         terms   = {0};
  Reader          reader  = {.grammar  = {.dialect = &dialect,
                                          .syntax  = document->options.syntax,
                                          .arena   = &terms,
                                          .advise  = advise},
                             .document = document};
  sv_grammar_open(&reader.grammar,
                  sv_window_open(document->start, document->input, document->name, document->error),
                  document->options.base, document->error);

  sv_arena_take(&terms, 1); // So that going back to the mark keeps a block
  const SvArenaMark mark = sv_arena_mark(&terms);
  while (!sv_at(&reader.grammar, SV_TOKEN_END)) {
    if (dialect.is_simple) {
      parse_line(&reader);
    } else {
      parse_statement(&reader);
    }
    sv_arena_rewind(&terms, mark);
  }
  sv_grammar_close(&reader.grammar);
  sv_arena_free(&terms);
}
