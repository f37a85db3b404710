#include "lpg2rdf/vocabulary.h"

#include "rdf/term.h"
#include "util/nearest.h"

static const char* const field_names[SV_FIELD_NONE] = {
    [SV_FIELD_NODE_MAPPING]          = "lr:nodeMapping",
    [SV_FIELD_NODE_LABEL_MAPPING]    = "lr:nodeLabelMapping",
    [SV_FIELD_EDGE_LABEL_MAPPING]    = "lr:edgeLabelMapping",
    [SV_FIELD_PROPERTY_NAME_MAPPING] = "lr:propertyNameMapping",
    [SV_FIELD_LABEL_PREDICATE]       = "lr:labelPredicate",
    [SV_FIELD_EDGE_PREFIX]           = "sv:edgePrefix",
    [SV_FIELD_COMPONENTS]            = "lr:componentMappings",
    [SV_FIELD_LABEL]                 = "lr:label",
    [SV_FIELD_PROPERTY_NAME]         = "lr:propertyName",
    [SV_FIELD_IRI]                   = "lr:iri",
    [SV_FIELD_LITERAL]               = "lr:literal",
    [SV_FIELD_PREFIX]                = "lr:prefixOfIRIs",
    [SV_FIELD_REGEX]                 = "lr:regex",
    [SV_FIELD_STRIP]                 = "sv:stripPrefix",
    [SV_FIELD_ONLY_ON]               = "sv:onlyOn",
    [SV_FIELD_LANGUAGE]              = "sv:language",
    [SV_FIELD_DATATYPE]              = "sv:datatype",
    [SV_FIELD_VALUE_IS_IRI]          = "sv:valueIsIRI",
    [SV_FIELD_FIRST]                 = "rdf:first",
    [SV_FIELD_REST]                  = "rdf:rest",
    [SV_FIELD_TYPE]                  = "rdf:type",
};

#define F(name) SV_FIELD_BIT(SV_FIELD_##name)
#define ANY (~(SvFields)0)
#define FILTERS (F(REGEX) | F(STRIP))
#define VALUES (F(ONLY_ON) | F(LANGUAGE) | F(DATATYPE) | F(VALUE_IS_IRI))
#define KEY (F(LABEL) | F(PROPERTY_NAME))
#define FIVE_PARTS                                                                              \
  (F(NODE_MAPPING) | F(NODE_LABEL_MAPPING) | F(EDGE_LABEL_MAPPING) | F(PROPERTY_NAME_MAPPING) | \
   F(LABEL_PREDICATE))
#define CLASS(name, part, signs, needs, allows) \
  { name, SV_PART_##part, signs, needs, allows }

/// A missing type is the first class of its part whose signs the resource shows, or that has ANY.
// clang-format off
static const SvConfigClass classes[] = {
  CLASS("lr:LPGtoRDFConfiguration",             CONFIGURATION,  ANY,               FIVE_PARTS,            F(EDGE_PREFIX)),

  CLASS("sv:CompositeNodeMapping",              NODES,          F(COMPONENTS),     F(COMPONENTS),         0),
  CLASS("sv:KeyBasedNodeMapping",               NODES,          KEY,               KEY,                   F(PREFIX)),
  CLASS("lr:IRIPrefixBasedNodeMapping",         NODES,          F(PREFIX),         F(PREFIX),             0),
  CLASS("lr:BNodeBasedNodeMapping",             NODES,          ANY,               0,                     0),
  CLASS("lr:NodeMapping",                       NODES,          0,                 0,                     ANY),

  CLASS("lr:CompositeNodeLabelMapping",         LABELS,         F(COMPONENTS),     F(COMPONENTS),         0),
  CLASS("lr:SingletonLiteralNodeLabelMapping",  LABELS,         F(LITERAL),        F(LABEL) | F(LITERAL), 0),
  CLASS("lr:SingletonIRINodeLabelMapping",      LABELS,         F(LABEL) | F(IRI), F(LABEL) | F(IRI),     0),
  CLASS("lr:IRIPrefixBasedNodeLabelMapping",    LABELS,         F(PREFIX),         F(PREFIX),             FILTERS),
  CLASS("lr:LiteralBasedNodeLabelMapping",      LABELS,         ANY,               0,                     FILTERS),
  CLASS("lr:RegexBasedNodeLabelMapping",        LABELS,         0,                 F(REGEX),              FILTERS | F(PREFIX)),
  CLASS("lr:NodeLabelMapping",                  LABELS,         0,                 0,                     ANY),

  CLASS("lr:CompositeEdgeLabelMapping",         EDGE_LABELS,    F(COMPONENTS),     F(COMPONENTS),         0),
  CLASS("lr:SingletonIRIEdgeLabelMapping",      EDGE_LABELS,    F(LABEL) | F(IRI), F(LABEL) | F(IRI),     0),
  CLASS("lr:IRIPrefixBasedEdgeLabelMapping",    EDGE_LABELS,    ANY,               F(PREFIX),             FILTERS),
  CLASS("lr:RegexBasedEdgeLabelMapping",        EDGE_LABELS,    0,                 F(PREFIX) | F(REGEX),  FILTERS),
  CLASS("lr:EdgeLabelMapping",                  EDGE_LABELS,    0,                 0,                     ANY),

  CLASS("lr:CompositePropertyNameMapping",      PROPERTY_NAMES, F(COMPONENTS),     F(COMPONENTS),         0),
  CLASS("lr:SingletonIRIPropertyNameMapping",   PROPERTY_NAMES, KEY | F(IRI),      F(PROPERTY_NAME) | F(IRI), VALUES),
  CLASS("lr:IRIPrefixBasedPropertyNameMapping", PROPERTY_NAMES, ANY,               F(PREFIX),             FILTERS | VALUES),
  CLASS("lr:RegexBasedPropertyNameMapping",     PROPERTY_NAMES, 0,                 F(PREFIX) | F(REGEX),  FILTERS | VALUES),
  CLASS("lr:PropertyNameMapping",               PROPERTY_NAMES, 0,                 0,                     ANY),
};
// clang-format on

static const struct {
  SvText prefix;
  SvText iri;
  SvText mark; ///< Of a namespace that was meant to be this one
} namespaces[] = {
    {SV_TEXT_INIT("lr:"), SV_TEXT_INIT(SV_LPG2RDF), SV_TEXT_INIT("hefquin/lpg2rdf")},
    {SV_TEXT_INIT("lr:"), SV_TEXT_INIT(SV_LPG2RDF_OLD), SV_TEXT_INIT("hefquin/lpg2rdf")},
    {SV_TEXT_INIT("sv:"), SV_TEXT_INIT(SV_NAMESPACE), SV_TEXT_INIT("urn:starview")},
};

const char* sv_field_name(SvField field) {
  return field_names[field];
}

const char* sv_config_part_name(SvConfigPart part) {
  static const char* const names[] = {"node mapping", "node label mapping", "edge label mapping",
                                      "property name mapping", "configuration"};
  return names[part];
}

const SvConfigClass* sv_config_class_infer(SvConfigPart part, SvFields fields) {
  const SvConfigClass* found = classes;
  while (found->part != part || (found->signs != ANY && !(found->signs & fields))) {
    ++found;
  }
  return found;
}

bool sv_is_vocabulary_namespace(SvText iri) {
  for (size_t i = 0; i < SV_COUNT(namespaces); ++i) {
    if (sv_text_equals(iri, namespaces[i].iri)) {
      return true;
    }
  }
  return false;
}

/// An IRI with the usual prefix of its namespace.
typedef struct {
  SvText prefix; ///< With its colon; empty for an IRI of another vocabulary
  SvText local;
} Name;

static bool shorten(SvText iri, Name* name, SvError* error) {
  *name = (Name){{0}, {0}};
  for (size_t i = 0; i < SV_COUNT(namespaces); ++i) {
    if (sv_text_starts_with(iri, namespaces[i].iri)) {
      *name = (Name){namespaces[i].prefix, sv_text_from(iri, namespaces[i].iri.length)};
      return true;
    }
  }
  for (size_t i = 0; i < SV_COUNT(namespaces); ++i) {
    if (sv_text_find(iri, namespaces[i].mark) != SV_NOT_FOUND) {
      sv_error_set(error, SV_BAD_INPUT, "the namespace of <%.*s> is misspelt", SV_TEXT_ARGS(iri));
      sv_error_hint(error, "declare PREFIX %s <%s>", namespaces[i].prefix.data,
                    namespaces[i].iri.data);
      return false;
    }
  }
  return true;
}

static SvText local_part(const char* known) {
  return sv_text(strchr(known, ':') + 1);
}

static bool is_called(Name name, const char* known) {
  return sv_text_starts_with(sv_text(known), name.prefix) &&
         sv_text_equals(name.local, local_part(known));
}

/// Fails for `name`, which is none of the `count` names that `known` gives.
static bool refuse(Name name, const char* what, const char* (*known)(size_t), size_t count,
                   SvError* error) {
  sv_error_set(error, SV_BAD_INPUT, "the vocabulary has no %s %.*s%.*s", what,
               SV_TEXT_ARGS(name.prefix), SV_TEXT_ARGS(name.local));
  SvNearest nearest = {.word = name.local};
  for (size_t i = 0; i < count; ++i) {
    sv_nearest_consider(&nearest, local_part(known(i)));
  }
  for (size_t i = 0; i < count; ++i) {
    if (sv_text_equals(nearest.best, local_part(known(i)))) {
      sv_error_hint(error, "did you mean %s?", known(i));
    }
  }
  return false;
}

static const char* field_name_at(size_t index) {
  return field_names[index];
}

static const char* class_name_at(size_t index) {
  return classes[index].name;
}

bool sv_field_find(SvText iri, SvField* field, SvError* error) {
  const bool is_rdf = sv_text_starts_with(iri, SV_TEXT(SV_RDF));
  Name       name;
  if (is_rdf) {
    name = (Name){SV_TEXT("rdf:"), sv_text_from(iri, strlen(SV_RDF))};
  } else if (!shorten(iri, &name, error)) {
    return false;
  }
  for (*field = 0; *field < SV_FIELD_NONE; ++*field) {
    if (name.prefix.length && is_called(name, field_names[*field])) {
      return true;
    }
  }
  return is_rdf || !name.prefix.length ||
         refuse(name, "property", field_name_at, SV_FIELD_NONE, error);
}

bool sv_config_class_find(SvText iri, const SvConfigClass** found, SvError* error) {
  Name name;
  *found = NULL;
  if (!shorten(iri, &name, error) || !name.prefix.length) {
    return !sv_failed(error);
  }
  for (size_t i = 0; i < SV_COUNT(classes); ++i) {
    if (is_called(name, classes[i].name)) {
      *found = &classes[i];
      return true;
    }
  }
  return refuse(name, "class", class_name_at, SV_COUNT(classes), error);
}
