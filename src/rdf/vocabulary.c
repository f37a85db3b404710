#include "rdf/vocabulary.h"

const SvTerm sv_rdf_type = SV_IRI_INIT(SV_RDF "type");

const SvTerm sv_rdf_first = SV_IRI_INIT(SV_RDF "first");
const SvTerm sv_rdf_rest  = SV_IRI_INIT(SV_RDF "rest");
const SvTerm sv_rdf_nil   = SV_IRI_INIT(SV_RDF "nil");

const SvTerm sv_rdf_reifies               = SV_IRI_INIT(SV_RDF "reifies");
const SvTerm sv_rdf_statement             = SV_IRI_INIT(SV_RDF "Statement");
const SvTerm sv_rdf_subject               = SV_IRI_INIT(SV_RDF "subject");
const SvTerm sv_rdf_predicate             = SV_IRI_INIT(SV_RDF "predicate");
const SvTerm sv_rdf_object                = SV_IRI_INIT(SV_RDF "object");
const SvTerm sv_rdf_singleton_property_of = SV_IRI_INIT(SV_RDF "singletonPropertyOf");
