#include "rml/run/model.h"

#include "rdf/vocabulary.h"
#include "rdf/writer.h"
#include "rml/run/seen.h"

#include <inttypes.h>

/// What stands at a position of a describing triple.
typedef enum {
  SUBJECT, ///< Of the quoted triple, as the next two
  PREDICATE,
  OBJECT,
  TRIPLE_TERM,
  STAND_IN,
  RDF_TYPE,
  RDF_STATEMENT,
  RDF_SUBJECT,
  RDF_PREDICATE,
  RDF_OBJECT,
  RDF_REIFIES,
  RDF_SINGLETON_PROPERTY_OF,
} Slot;

struct SvRmlModel {
  const char* name;
  SvSyntax    syntax;
  bool        stands_in_as_property; ///< By an IRI made from the predicate's, not a blank node
  size_t      rule_count;
  Slot        rules[4][3];
};

static const SvRmlModel models[] = {
    {.name = "star"},
    {"rdf12", SV_SYNTAX_RDF12, .rule_count = 1, .rules = {{STAND_IN, RDF_REIFIES, TRIPLE_TERM}}},
    {"reification", .rule_count = 4,
     .rules = {{STAND_IN, RDF_TYPE, RDF_STATEMENT},
               {STAND_IN, RDF_SUBJECT, SUBJECT},
               {STAND_IN, RDF_PREDICATE, PREDICATE},
               {STAND_IN, RDF_OBJECT, OBJECT}}},
    {"singleton", .stands_in_as_property = true, .rule_count = 2,
     .rules = {{SUBJECT, STAND_IN, OBJECT}, {STAND_IN, RDF_SINGLETON_PROPERTY_OF, PREDICATE}}},
};

const SvRmlModel* sv_rml_model_find(SvText name) {
  for (size_t i = 0; i < SV_COUNT(models); ++i) {
    if (sv_text_is(name, models[i].name)) {
      return &models[i];
    }
  }
  return NULL;
}

SvSyntax sv_rml_model_syntax(const SvRmlModel* model) {
  return model->syntax;
}

bool sv_rml_model_quotes(const SvRmlModel* model) {
  return model->rule_count == 0;
}

static SvTerm stand_in_for(const SvRmlModel* model, const SvTriple* triple, SvArena* arena) {
  SvBuffer text = {0};
  sv_write_statement(&text, triple, NULL, SV_SYNTAX_STAR);
  const SvDigest digest    = sv_digest(sv_buffer_text(&text));
  const SvText   predicate = triple->predicate->text;

  text.length = 0;
  if (model->stands_in_as_property) {
    sv_buffer_add(&text, predicate);
    sv_buffer_add_char(&text, sv_text_find(predicate, SV_TEXT("#")) == SV_NOT_FOUND ? '#' : '-');
  } else {
    sv_buffer_add(&text, SV_TEXT("_t"));
  }
  sv_buffer_format(&text, "%016" PRIx64 "%016" PRIx64, digest.high, digest.low);
  const SvText name = sv_buffer_finish(&text, arena);
  return model->stands_in_as_property ? sv_iri(name) : sv_blank(name);
}

static SvTriple without_quotes(const SvRmlModel* model, const SvTriple* triple, SvTripleList* out,
                               SvArena* arena);

/// `term` or, for a quoted triple, the term that stands for it, whose description is appended.
static const SvTerm* replace(const SvRmlModel* model, const SvTerm* term, SvTripleList* out,
                             SvArena* arena) {
  if (term->kind != SV_TERM_TRIPLE) {
    return term;
  }
  const SvTriple quoted  = without_quotes(model, &term->triple, out, arena);
  const SvTerm*  terms[] = {
       [SUBJECT]   = quoted.subject,
       [PREDICATE] = quoted.predicate,
       [OBJECT]    = quoted.object,
       [TRIPLE_TERM] =
           sv_term_new(arena, sv_triple_term(quoted.subject, quoted.predicate, quoted.object)),
       [STAND_IN]                  = sv_term_new(arena, stand_in_for(model, &quoted, arena)),
       [RDF_TYPE]                  = &sv_rdf_type,
       [RDF_STATEMENT]             = &sv_rdf_statement,
       [RDF_SUBJECT]               = &sv_rdf_subject,
       [RDF_PREDICATE]             = &sv_rdf_predicate,
       [RDF_OBJECT]                = &sv_rdf_object,
       [RDF_REIFIES]               = &sv_rdf_reifies,
       [RDF_SINGLETON_PROPERTY_OF] = &sv_rdf_singleton_property_of,
  };
  for (size_t r = 0; r < model->rule_count; ++r) {
    SvTriple triple = {0};
    for (size_t i = 0; i < 3; ++i) {
      const Slot slot = model->rules[r][i];
      triple.terms[i] = terms[slot];
    }
    SV_APPEND(arena, out, triple);
  }
  return terms[STAND_IN];
}

static SvTriple without_quotes(const SvRmlModel* model, const SvTriple* triple, SvTripleList* out,
                               SvArena* arena) {
  const SvTerm* subject = replace(model, triple->subject, out, arena);
  return (SvTriple){
      .terms = {subject, triple->predicate, replace(model, triple->object, out, arena)}};
}

void sv_rml_model_apply(const SvRmlModel* model, const SvTriple* triple, SvTripleList* out,
                        SvArena* arena) {
  const SvTriple written =
      sv_rml_model_quotes(model) ? *triple : without_quotes(model, triple, out, arena);
  SV_APPEND(arena, out, written);
}
