// The grammar of triples that Turtle and SPARQL share, with RDF-star and RDF 1.2.
#ifndef SV_RDF_READ_TRIPLES_H
#define SV_RDF_READ_TRIPLES_H

#include "rdf/read/atoms.h"

/// A term, and how it was written.
typedef struct {
  const SvTerm* term;
  SvForm        form;
  bool          stands_alone; ///< It stated triples itself, so as a subject it needs no predicate
} SvNode;

/// The form of the term that starts at the current token, or 0. `[` counts as SV_FORM_BLANK.
unsigned sv_form_here(const SvGrammar* grammar);

/// A term of one of `forms.object`. `role` says what is expected, as in "an object".
const SvTerm* sv_parse_term(SvGrammar* grammar, SvTripleForms forms, const char* role);

/// An IRI or `a`, or else a variable if `forms` has them.
const SvTerm* sv_parse_predicate(SvGrammar* grammar, unsigned forms);

/// A predicate or, if the dialect has them, a path.
SvVerb sv_parse_verb(SvGrammar* grammar);

/// A term of one of `forms.subject`.
SvNode sv_parse_subject(SvGrammar* grammar, SvTripleForms forms);

/// The predicates and objects of `subject`. Their triples go to the dialect.
void sv_parse_properties(SvGrammar* grammar, SvNode subject);

/// A subject with its predicates and objects.
static inline void sv_parse_triples(SvGrammar* grammar) {
  sv_parse_properties(grammar, sv_parse_subject(grammar, grammar->dialect->forms));
}

#endif
