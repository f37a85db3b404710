#include "rml/mapping/vocabulary.h"

#include "rdf/term.h"
#include "util/nearest.h"

static const struct {
  const char*     iri;
  const char*     prefix;
  SvRmlVocabulary vocabulary;
} namespaces[] = {
    {"http://w3id.org/rml/", "rml:", SV_VOCABULARY_RML},
    {"http://semweb.mmlab.be/ns/rml#", "rml:", SV_VOCABULARY_RML},
    {"http://www.w3.org/ns/r2rml#", "rr:", SV_VOCABULARY_RML},
    {"http://semweb.mmlab.be/ns/ql#", "ql:", SV_VOCABULARY_RML},
    {"http://semweb.mmlab.be/ns/fnml#", "fnml:", SV_VOCABULARY_RML},
    {"http://semweb.mmlab.be/ns/rml-target#", "rmlt:", SV_VOCABULARY_RML},
    {"http://www.w3.org/ns/csvw#", "csvw:", SV_VOCABULARY_CSVW},
    {"http://www.wiwiss.fu-berlin.de/suhl/bizer/D2RQ/0.1#", "d2rq:", SV_VOCABULARY_D2RQ},
    {"http://www.w3.org/ns/dcat#", "dcat:", SV_VOCABULARY_DCAT},
    {SV_RDF, "rdf:", SV_VOCABULARY_RDF},
};

static const char* const properties[] = {"baseIRI",
                                         "child",
                                         "childMap",
                                         "class",
                                         "compression",
                                         "constant",
                                         "datatype",
                                         "datatypeMap",
                                         "encoding",
                                         "graph",
                                         "graphMap",
                                         "iterator",
                                         "joinCondition",
                                         "language",
                                         "languageMap",
                                         "logicalSource",
                                         "namespace",
                                         "namespacePrefix",
                                         "namespaceURL",
                                         "null",
                                         "object",
                                         "objectMap",
                                         "parent",
                                         "parentMap",
                                         "parentTriplesMap",
                                         "path",
                                         "predicate",
                                         "predicateMap",
                                         "predicateObjectMap",
                                         "query",
                                         "quotedTriplesMap",
                                         "reference",
                                         "referenceFormulation",
                                         "root",
                                         "source",
                                         "sqlVersion",
                                         "subject",
                                         "subjectMap",
                                         "tableName",
                                         "template",
                                         "termType"};

static const struct {
  const char* name;
  const char* key;
} synonyms[] = {
    {"column", "reference"},           {"embeddedTriplesMap", "quotedTriplesMap"},
    {"logicalTable", "logicalSource"}, {"sqlQuery", "query"},
    {"inverseExpression", ""}, // Only a hint for engines that translate queries
};

static const struct {
  const char* feature;
  const char* names[14];
} unsupported[] = {
    {"functions",
     {"functionExecution", "functionValue", "execution", "function", "functionMap", "input",
      "inputValue", "inputValueMap", "parameter", "parameterMap", "return", "returnMap",
      "condition"}},
    {"collections and containers",
     {"gather", "gatherAs", "strategy", "allowEmptyListAndContainer"}},
    {"logical targets", {"logicalTarget", "target", "serialization"}},
    {"logical views",
     {"viewOn", "field", "fieldName", "leftJoin", "innerJoin", "parentLogicalView"}},
};

SvRmlName sv_rml_name(SvText iri) {
  for (size_t i = 0; i < SV_COUNT(namespaces); ++i) {
    const SvText start = sv_text(namespaces[i].iri);
    if (sv_text_starts_with(iri, start)) {
      return (SvRmlName){namespaces[i].vocabulary, namespaces[i].prefix,
                         sv_text_from(iri, start.length)};
    }
  }
  return (SvRmlName){SV_VOCABULARY_OTHER, "", iri};
}

bool sv_rml_name_is(SvRmlName name, const char* local) {
  return name.vocabulary == SV_VOCABULARY_RML && sv_text_is(name.local, local);
}

static bool refuse(SvRmlName property, SvError* error) {
  for (size_t i = 0; i < SV_COUNT(unsupported); ++i) {
    for (const char* const* name = unsupported[i].names; *name; ++name) {
      if (sv_text_is(property.local, *name)) {
        return SV_FAIL(error, SV_BAD_INPUT, "%s (%s%.*s) are not supported", unsupported[i].feature,
                       SV_RML_NAME_ARGS(property));
      }
    }
  }
  SvNearest nearest = {.word = property.local};
  for (size_t i = 0; i < SV_COUNT(properties); ++i) {
    sv_nearest_consider(&nearest, sv_text(properties[i]));
  }
  for (size_t i = 0; i < SV_COUNT(synonyms); ++i) {
    sv_nearest_consider(&nearest, sv_text(synonyms[i].name));
  }
  sv_error_set(error, SV_BAD_INPUT, "the property %s%.*s is not supported",
               SV_RML_NAME_ARGS(property));
  if (nearest.best.length) {
    sv_error_hint(error, "did you mean %s%.*s?", property.prefix, SV_TEXT_ARGS(nearest.best));
  }
  return false;
}

bool sv_rml_property_key(SvRmlName property, SvText* key, SvArena* arena, SvError* error) {
  if (property.vocabulary != SV_VOCABULARY_RML) {
    *key = property.vocabulary == SV_VOCABULARY_OTHER
               ? SV_TEXT("")
               : sv_arena_concat(arena, sv_text(property.prefix), property.local);
    return true;
  }
  for (size_t i = 0; i < SV_COUNT(properties); ++i) {
    if (sv_text_is(property.local, properties[i])) {
      *key = sv_text(properties[i]);
      return true;
    }
  }
  for (size_t i = 0; i < SV_COUNT(synonyms); ++i) {
    if (sv_text_is(property.local, synonyms[i].name)) {
      *key = sv_text(synonyms[i].key);
      return true;
    }
  }
  return refuse(property, error);
}
