// The terms of RML, of the older RML and of R2RML, which share their local names.
#ifndef SV_RML_MAPPING_VOCABULARY_H
#define SV_RML_MAPPING_VOCABULARY_H

#include "util/error.h"

typedef enum {
  SV_VOCABULARY_OTHER,
  SV_VOCABULARY_RML, ///< Any of the three, with their reference formulations and functions
  SV_VOCABULARY_CSVW,
  SV_VOCABULARY_D2RQ,
  SV_VOCABULARY_DCAT,
  SV_VOCABULARY_RDF,
} SvRmlVocabulary;

/// An IRI, split at the end of a namespace that we know.
typedef struct {
  SvRmlVocabulary vocabulary;
  const char*     prefix; ///< The usual one; empty for SV_VOCABULARY_OTHER
  SvText          local;  ///< The whole IRI for SV_VOCABULARY_OTHER
} SvRmlName;

/// The arguments that printf's `%s%.*s` takes.
#define SV_RML_NAME_ARGS(name) (name).prefix, SV_TEXT_ARGS((name).local)

SvRmlName sv_rml_name(SvText iri);

/// Whether `name` is `local` in the vocabularies of RML.
bool sv_rml_name_is(SvRmlName name, const char* local);

/// The name under which a property is looked up: an older synonym becomes the current name, and one
/// from outside RML keeps its prefix, as in `csvw:url`. It is empty for a property that says
/// nothing to us, such as a comment. Fails on one of RML's that is unknown or not supported.
bool sv_rml_property_key(SvRmlName property, SvText* key, SvArena* arena, SvError* error);

#endif
