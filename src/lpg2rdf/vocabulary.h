// The terms in which configurations are written: the LPG-to-RDF vocabulary and our additions.
#ifndef SV_LPG2RDF_VOCABULARY_H
#define SV_LPG2RDF_VOCABULARY_H

#include "util/error.h"

/// The namespace of the vocabulary, and the one that it had at first.
#define SV_LPG2RDF "http://w3id.org/hefquin/lpg2rdf#"
#define SV_LPG2RDF_OLD "http://www.example.org/se/liu/ida/hefquin/lpg2rdf#"

/// The namespace of our additions to the vocabulary.
#define SV_NAMESPACE "urn:starview:"

/// The properties that a configuration and its mappings can have.
typedef enum {
  SV_FIELD_NODE_MAPPING,
  SV_FIELD_NODE_LABEL_MAPPING,
  SV_FIELD_EDGE_LABEL_MAPPING,
  SV_FIELD_PROPERTY_NAME_MAPPING,
  SV_FIELD_LABEL_PREDICATE,
  SV_FIELD_EDGE_PREFIX,
  SV_FIELD_COMPONENTS,
  SV_FIELD_LABEL,
  SV_FIELD_PROPERTY_NAME,
  SV_FIELD_IRI,
  SV_FIELD_LITERAL,
  SV_FIELD_PREFIX,
  SV_FIELD_REGEX,
  SV_FIELD_STRIP,
  SV_FIELD_ONLY_ON,
  SV_FIELD_LANGUAGE,
  SV_FIELD_DATATYPE,
  SV_FIELD_VALUE_IS_IRI,
  SV_FIELD_FIRST,
  SV_FIELD_REST,
  SV_FIELD_TYPE,
  SV_FIELD_NONE, ///< Any other property, such as a comment
} SvField;

/// A set of fields, with a bit for each.
typedef uint32_t SvFields;

#define SV_FIELD_BIT(field) ((SvFields)1 << (field))

/// What a resource is to a configuration.
typedef enum {
  SV_PART_NODES,
  SV_PART_LABELS,
  SV_PART_EDGE_LABELS,
  SV_PART_PROPERTY_NAMES,
  SV_PART_CONFIGURATION,
} SvConfigPart;

typedef struct {
  const char*  name; ///< With the prefix `lr:` or `sv:`
  SvConfigPart part;
  SvFields     signs;  ///< Any of these shows that a resource is of this class
  SvFields     needs;  ///< An instance has all of these
  SvFields     allows; ///< It may also have these
} SvConfigClass;

/// The name of a field, with its usual prefix.
const char* sv_field_name(SvField field);

/// What a part is called in messages, such as "node mapping".
const char* sv_config_part_name(SvConfigPart part);

/// Looks up a property. Fails, with the nearest, if it is a misspelt term of the vocabulary.
bool sv_field_find(SvText iri, SvField* field, SvError* error);

/// Likewise for a class, which is NULL if it is of another vocabulary.
bool sv_config_class_find(SvText iri, const SvConfigClass** found, SvError* error);

/// The class that a resource with these fields must be of, in this part.
const SvConfigClass* sv_config_class_infer(SvConfigPart part, SvFields fields);

/// Whether `iri` is one of the three namespaces above.
bool sv_is_vocabulary_namespace(SvText iri);

#endif
