// IRIs and literals, and the declarations that they depend on.
#ifndef SV_RDF_READ_ATOMS_H
#define SV_RDF_READ_ATOMS_H

#include "rdf/read/grammar.h"

static inline bool sv_at_iri(const SvGrammar* grammar) {
  return sv_at(grammar, SV_TOKEN_IRI) || sv_at(grammar, SV_TOKEN_PREFIXED_NAME);
}

static inline bool sv_at_string(const SvGrammar* grammar) {
  return sv_at(grammar, SV_TOKEN_STRING) || sv_at(grammar, SV_TOKEN_LONG_STRING);
}

static inline bool sv_at_number(const SvGrammar* grammar) {
  return sv_at(grammar, SV_TOKEN_INTEGER) || sv_at(grammar, SV_TOKEN_DECIMAL) ||
         sv_at(grammar, SV_TOKEN_DOUBLE);
}

bool sv_at_literal(const SvGrammar* grammar);

/// An IRI, written in full or with a prefix.
const SvTerm* sv_parse_iri(SvGrammar* grammar);

/// A literal, for which sv_at_literal() holds.
const SvTerm* sv_parse_literal(SvGrammar* grammar);

/// Lets `prefix` be used, in place of any earlier one of its name. Returns the grammar's own copy.
const SvPrefix* sv_declare_prefix(SvGrammar* grammar, SvPrefix prefix);

/// What follows the keyword PREFIX. Returns NULL on failure.
const SvPrefix* sv_parse_prefix(SvGrammar* grammar);

/// What follows the keyword BASE.
void sv_parse_base(SvGrammar* grammar);

/// The keyword VERSION, and what follows it.
void sv_parse_version(SvGrammar* grammar);

#endif
