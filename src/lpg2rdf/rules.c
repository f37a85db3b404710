#include "lpg2rdf/rules.h"

#include "rdf/vocabulary.h"

#define RULE(fact, s, p, o, ...) \
  (&(const SvRule){SV_FACT_##fact, {SV_SLOT_##s, SV_SLOT_##p, SV_SLOT_##o}, {__VA_ARGS__}})

// clang-format off
#define COMMON_RULES                                           \
  RULE(LABEL,      NODE,        LABEL_PREDICATE, LABEL,  NULL), \
  RULE(NODE_VALUE, NODE,        PROPERTY_NAME,   VALUE,  NULL), \
  RULE(EDGE,       NODE,        EDGE_LABEL,      TARGET, NULL)

static const SvRule* const star[] = {
  COMMON_RULES,
  RULE(EDGE_VALUE, EDGE_TRIPLE, PROPERTY_NAME,   VALUE,       NULL),
};

static const SvRule* const rdf12[] = {
  COMMON_RULES,
  RULE(EDGE,       EDGE,        CONSTANT,        EDGE_TRIPLE, NULL, &sv_rdf_reifies),
  RULE(EDGE_VALUE, EDGE,        PROPERTY_NAME,   VALUE,       NULL),
};

static const SvRule* const reification[] = {
  COMMON_RULES,
  RULE(EDGE,       EDGE,        CONSTANT,        CONSTANT,    NULL, &sv_rdf_type, &sv_rdf_statement),
  RULE(EDGE,       EDGE,        CONSTANT,        NODE,        NULL, &sv_rdf_subject),
  RULE(EDGE,       EDGE,        CONSTANT,        EDGE_LABEL,  NULL, &sv_rdf_predicate),
  RULE(EDGE,       EDGE,        CONSTANT,        TARGET,      NULL, &sv_rdf_object),
  RULE(EDGE_VALUE, EDGE,        PROPERTY_NAME,   VALUE,       NULL),
};

static const SvRule* const singleton[] = {
  COMMON_RULES,
  RULE(EDGE,       NODE,        SINGLETON,       TARGET,      NULL),
  RULE(EDGE,       SINGLETON,   CONSTANT,        EDGE_LABEL,  NULL, &sv_rdf_singleton_property_of),
  RULE(EDGE_VALUE, SINGLETON,   PROPERTY_NAME,   VALUE,       NULL),
};
// clang-format on

static const SvModel models[] = {
    {"star", SV_SYNTAX_STAR, star, SV_COUNT(star)},
    {"rdf12", SV_SYNTAX_RDF12, rdf12, SV_COUNT(rdf12)},
    {"reification", SV_SYNTAX_STAR, reification, SV_COUNT(reification)},
    {"singleton", SV_SYNTAX_STAR, singleton, SV_COUNT(singleton)},
};

const SvModel* sv_model_at(size_t index) {
  return index < SV_COUNT(models) ? &models[index] : NULL;
}

const SvModel* sv_model_find(SvText name) {
  for (size_t i = 0; i < SV_COUNT(models); ++i) {
    if (sv_text_is(name, models[i].name)) {
      return &models[i];
    }
  }
  return NULL;
}
