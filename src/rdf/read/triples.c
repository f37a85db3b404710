#include "rdf/read/triples.h"

#include "rdf/vocabulary.h"

static SvNode parse_node(SvGrammar* grammar, SvTripleForms forms, unsigned allowed,
                         const char* role);
static void   parse_property_list(SvGrammar* grammar, const SvTerm* subject);

static SvPlace place_here(SvGrammar* grammar) {
  // After a failure, the token may lie outside the window.
  return sv_grammar_failed(grammar) ? (SvPlace){0}
                                    : sv_window_place(&grammar->lexer.window, sv_here(grammar));
}

static void emit(SvGrammar* grammar, const SvTerm* subject, SvVerb verb, const SvTerm* object) {
  if (!sv_grammar_failed(grammar)) {
    grammar->dialect->emit(grammar, subject, &verb, object);
  }
}

/// Releases the terms made since `mark`, so that a statement of any length takes little memory.
static void release(SvGrammar* grammar, SvArenaMark mark) {
  if (!grammar->dialect->is_query) {
    sv_arena_rewind(grammar->arena, mark);
  }
}

static const SvTerm* new_blank(SvGrammar* grammar) {
  return grammar->dialect->blank(grammar, SV_TEXT(""));
}

/// A variable or a labelled blank node, made by the dialect.
static const SvTerm* parse_named(SvGrammar* grammar, const SvTerm* (*make)(SvGrammar*, SvText)) {
  const SvTerm* term = make(grammar, grammar->lexer.token.text);
  sv_lexer_advance(&grammar->lexer);
  return term;
}

unsigned sv_form_here(const SvGrammar* grammar) {
  switch (grammar->lexer.token.kind) {
  case SV_TOKEN_IRI:
  case SV_TOKEN_PREFIXED_NAME:
    return SV_FORM_IRI;
  case SV_TOKEN_BLANK:
    return SV_FORM_BLANK;
  case SV_TOKEN_OPEN_BRACKET:
    return grammar->dialect->is_simple ? 0 : SV_FORM_BLANK;
  case SV_TOKEN_VARIABLE:
    return SV_FORM_VARIABLE;
  case SV_TOKEN_OPEN_QUOTED:
    return SV_FORM_QUOTED;
  case SV_TOKEN_OPEN_TRIPLE_TERM:
    return SV_FORM_TRIPLE_TERM;
  case SV_TOKEN_OPEN_PARENTHESIS:
    return SV_FORM_NESTED;
  default:
    return sv_at_literal(grammar) ? SV_FORM_LITERAL : 0;
  }
}

/// Whether the current token is `a`.
static bool at_type_keyword(const SvGrammar* grammar) {
  return sv_at(grammar, SV_TOKEN_WORD) && sv_text_is(grammar->lexer.token.text, "a") &&
         !grammar->dialect->is_simple;
}

const SvTerm* sv_parse_predicate(SvGrammar* grammar, unsigned forms) {
  if (sv_at_iri(grammar)) {
    return sv_parse_iri(grammar);
  }
  if (sv_at(grammar, SV_TOKEN_VARIABLE) && forms & SV_FORM_VARIABLE) {
    return parse_named(grammar, grammar->dialect->variable);
  }
  if (!sv_accept_if(grammar, at_type_keyword(grammar))) {
    sv_unexpected(grammar, "a predicate", NULL);
  }
  return &sv_rdf_type;
}

/// States that a node, written after `~` or else new, reifies `triple`. Returns the node.
static const SvTerm* parse_reifier(SvGrammar* grammar, const SvTerm* triple) {
  const unsigned forms =
      grammar->dialect->forms.subject & (SV_FORM_IRI | SV_FORM_BLANK | SV_FORM_VARIABLE);
  const SvPlace place = place_here(grammar);
  if (sv_at(grammar, SV_TOKEN_TILDE)) {
    sv_require_rdf12(grammar, "a reifier with `~`");
  }
  const bool    named = sv_accept(grammar, SV_TOKEN_TILDE) && sv_form_here(grammar) & forms;
  const SvTerm* reifier =
      named ? sv_parse_term(grammar, (SvTripleForms){0, forms}, "a reifier") : new_blank(grammar);
  emit(grammar, reifier, (SvVerb){.term = &sv_rdf_reifies, .place = place}, triple);
  return reifier;
}

/// The three terms between the brackets of a quoted triple or a triple term.
static const SvTerm* parse_inner_triple(SvGrammar* grammar, SvTripleForms outer,
                                        unsigned excluded) {
  const SvTripleForms forms     = {outer.subject & ~excluded, outer.object & ~excluded};
  const SvTerm*       subject   = parse_node(grammar, forms, forms.subject, "a subject").term;
  const SvTerm*       predicate = sv_parse_predicate(grammar, forms.subject);
  const SvTerm*       object    = sv_parse_term(grammar, forms, "an object");
  return sv_term_new(grammar->arena, sv_triple_term(subject, predicate, object));
}

static const SvTerm* parse_quoted(SvGrammar* grammar, SvTripleForms forms) {
  sv_enter(grammar, SV_TOKEN_OPEN_QUOTED);
  const SvTerm* term = parse_inner_triple(grammar, forms, SV_FORM_NESTED);
  if (grammar->syntax == SV_SYNTAX_RDF12 || sv_at(grammar, SV_TOKEN_TILDE)) {
    term = parse_reifier(grammar, term);
  }
  sv_leave(grammar, SV_TOKEN_CLOSE_QUOTED);
  return term;
}

static const SvTerm* parse_triple_term(SvGrammar* grammar, SvTripleForms forms) {
  sv_enter(grammar, SV_TOKEN_OPEN_TRIPLE_TERM);
  const SvTerm* term = parse_inner_triple(grammar, forms, SV_FORM_NESTED | SV_FORM_QUOTED);
  sv_leave(grammar, SV_TOKEN_CLOSE_TRIPLE_TERM);
  return term;
}

/// `[]`, or `[ properties ]` if that is among `allowed`.
static SvNode parse_brackets(SvGrammar* grammar, unsigned allowed) {
  sv_enter(grammar, SV_TOKEN_OPEN_BRACKET);
  SvNode node = {new_blank(grammar), SV_FORM_BLANK, false};
  if (allowed & SV_FORM_NESTED && !sv_at(grammar, SV_TOKEN_CLOSE_BRACKET)) {
    node = (SvNode){node.term, SV_FORM_NESTED, true};
    parse_property_list(grammar, node.term);
  }
  sv_leave(grammar, SV_TOKEN_CLOSE_BRACKET);
  return node;
}

static SvNode parse_collection(SvGrammar* grammar) {
  sv_enter(grammar, SV_TOKEN_OPEN_PARENTHESIS);
  const SvTerm* head =
      sv_at(grammar, SV_TOKEN_CLOSE_PARENTHESIS) ? &sv_rdf_nil : new_blank(grammar);
  for (const SvTerm* cell = head; cell != &sv_rdf_nil && !sv_grammar_failed(grammar);) {
    const SvPlace     place = place_here(grammar);
    const SvArenaMark mark  = sv_arena_mark(grammar->arena);
    const SvTerm*     item  = sv_parse_term(grammar, grammar->dialect->forms, "an item or `)`");
    emit(grammar, cell, (SvVerb){.term = &sv_rdf_first, .place = place}, item);
    release(grammar, mark);
    const SvTerm* next =
        sv_at(grammar, SV_TOKEN_CLOSE_PARENTHESIS) ? &sv_rdf_nil : new_blank(grammar);
    emit(grammar, cell, (SvVerb){.term = &sv_rdf_rest, .place = place}, next);
    cell = next;
  }
  sv_leave(grammar, SV_TOKEN_CLOSE_PARENTHESIS);
  return (SvNode){head, SV_FORM_NESTED, grammar->dialect->is_query && head != &sv_rdf_nil};
}

/// What to do about a term of `form` where it is not allowed, or NULL.
static const char* remedy_for_form(const SvGrammar* grammar, unsigned form) {
  if (form == SV_FORM_QUOTED && grammar->syntax == SV_SYNTAX_RDF12) {
    return "under --model rdf12, write a triple term as <<( s p o )>>; for RDF-star's "
           "<< s p o >>, use --model star";
  }
  return form == SV_FORM_TRIPLE_TERM ? "a triple term can only be an object" : NULL;
}

/// A term of one of the `allowed` forms. If it is a triple, its ends may have `forms`.
static SvNode parse_node(SvGrammar* grammar, SvTripleForms forms, unsigned allowed,
                         const char* role) {
  const unsigned form = sv_form_here(grammar);
  if (form == SV_FORM_TRIPLE_TERM) {
    sv_require_rdf12(grammar, "a triple term in `<<( )>>`");
  }
  switch (form & allowed) {
  case SV_FORM_IRI:
    return (SvNode){sv_parse_iri(grammar), form, false};
  case SV_FORM_LITERAL:
    return (SvNode){sv_parse_literal(grammar), form, false};
  case SV_FORM_VARIABLE:
    return (SvNode){parse_named(grammar, grammar->dialect->variable), form, false};
  case SV_FORM_BLANK:
    return sv_at(grammar, SV_TOKEN_BLANK)
               ? (SvNode){parse_named(grammar, grammar->dialect->blank), form, false}
               : parse_brackets(grammar, allowed);
  case SV_FORM_QUOTED:
    return (SvNode){parse_quoted(grammar, forms), form, grammar->syntax == SV_SYNTAX_RDF12};
  case SV_FORM_TRIPLE_TERM:
    return (SvNode){parse_triple_term(grammar, forms), form, false};
  case SV_FORM_NESTED:
    return parse_collection(grammar);
  default:
    sv_unexpected(grammar, role, remedy_for_form(grammar, form));
    return (SvNode){&sv_rdf_nil, SV_FORM_IRI, false};
  }
}

const SvTerm* sv_parse_term(SvGrammar* grammar, SvTripleForms forms, const char* role) {
  return parse_node(grammar, forms, forms.object, role).term;
}

SvNode sv_parse_subject(SvGrammar* grammar, SvTripleForms forms) {
  return parse_node(grammar, forms, forms.subject, "a subject");
}

static bool at_annotation(const SvGrammar* grammar) {
  return sv_at(grammar, SV_TOKEN_OPEN_ANNOTATION) || sv_at(grammar, SV_TOKEN_TILDE);
}

/// The reifiers and annotations after the object of `triple`. In RDF-star, an annotation is about
/// the quoted triple. In RDF 1.2, it is about the reifier just before it, or else a new one.
static void parse_annotations(SvGrammar* grammar, SvTerm triple) {
  if (!triple.triple.predicate) {
    sv_reject(grammar, sv_here(grammar), "a property path cannot be annotated",
              "write each step as a triple of its own, and annotate that");
    return;
  }
  const SvTerm* quoted = sv_term_new(grammar->arena, triple);
  do {
    const bool    reified = grammar->syntax == SV_SYNTAX_RDF12 || sv_at(grammar, SV_TOKEN_TILDE);
    const SvTerm* subject = reified ? parse_reifier(grammar, quoted) : quoted;
    if (sv_at(grammar, SV_TOKEN_OPEN_ANNOTATION)) {
      sv_enter(grammar, SV_TOKEN_OPEN_ANNOTATION);
      parse_property_list(grammar, subject);
      sv_leave(grammar, SV_TOKEN_CLOSE_ANNOTATION);
    }
    if (sv_at(grammar, SV_TOKEN_OPEN_ANNOTATION)) {
      sv_require_rdf12(grammar, "a second annotation of one triple");
    }
  } while (at_annotation(grammar));
}

static bool at_verb(const SvGrammar* grammar) {
  return sv_at_iri(grammar) || at_type_keyword(grammar) || sv_at(grammar, SV_TOKEN_VARIABLE) ||
         (grammar->dialect->parse_path &&
          (sv_at(grammar, SV_TOKEN_CARET) || sv_at(grammar, SV_TOKEN_BANG) ||
           sv_at(grammar, SV_TOKEN_OPEN_PARENTHESIS)));
}

SvVerb sv_parse_verb(SvGrammar* grammar) {
  SvVerb verb = {.place = place_here(grammar)};
  if (grammar->dialect->parse_path && !sv_at(grammar, SV_TOKEN_VARIABLE)) {
    grammar->dialect->parse_path(grammar, &verb);
  } else {
    verb.term = sv_parse_predicate(grammar, grammar->dialect->forms.subject);
  }
  return verb;
}

static void parse_objects(SvGrammar* grammar, const SvTerm* subject, SvVerb verb) {
  const SvArenaMark mark = sv_arena_mark(grammar->arena);
  do {
    const SvTerm* object = sv_parse_term(grammar, grammar->dialect->forms, "an object");
    emit(grammar, subject, verb, object);
    if (at_annotation(grammar)) {
      parse_annotations(grammar, sv_triple_term(subject, verb.term, object));
    }
    release(grammar, mark);
  } while (sv_accept(grammar, SV_TOKEN_COMMA));
}

/// Takes any semicolons, and tells whether a predicate follows them.
static bool accept_semicolons(SvGrammar* grammar) {
  bool any = false;
  while (sv_accept(grammar, SV_TOKEN_SEMICOLON)) {
    any = true;
  }
  return any && at_verb(grammar);
}

static void parse_property_list(SvGrammar* grammar, const SvTerm* subject) {
  const SvArenaMark mark = sv_arena_mark(grammar->arena);
  do {
    parse_objects(grammar, subject, sv_parse_verb(grammar));
    release(grammar, mark);
  } while (accept_semicolons(grammar));
}

void sv_parse_properties(SvGrammar* grammar, SvNode subject) {
  if (at_verb(grammar)) {
    parse_property_list(grammar, subject.term);
  } else if (!subject.stands_alone) {
    sv_unexpected(grammar, "a predicate",
                  subject.form == SV_FORM_QUOTED
                      ? "a quoted triple is a term, and states nothing alone; `<< s p o >> .` is "
                        "a statement only under --model rdf12"
                      : NULL);
  }
}
