// The terms of the `rdf:` namespace that the syntaxes and the models use.

#ifndef SV_RDF_VOCABULARY_H
#define SV_RDF_VOCABULARY_H

#include "rdf/term.h"

extern const SvTerm sv_rdf_type;

// Collections
extern const SvTerm sv_rdf_first;
extern const SvTerm sv_rdf_rest;
extern const SvTerm sv_rdf_nil;

// Statements about statements
extern const SvTerm sv_rdf_reifies;
extern const SvTerm sv_rdf_statement;
extern const SvTerm sv_rdf_subject;
extern const SvTerm sv_rdf_predicate;
extern const SvTerm sv_rdf_object;
extern const SvTerm sv_rdf_singleton_property_of;

#endif
