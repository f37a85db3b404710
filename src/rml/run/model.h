// The ways to write a quoted triple. Each but RDF-star's has a term stand for it, and adds triples
// that say what that term stands for.
#ifndef SV_RML_RUN_MODEL_H
#define SV_RML_RUN_MODEL_H

#include "rdf/term.h"

typedef struct SvRmlModel SvRmlModel;

/// The model that `--model` calls `name`, or NULL.
const SvRmlModel* sv_rml_model_find(SvText name);

SvSyntax sv_rml_model_syntax(const SvRmlModel* model);

/// Whether the model leaves triples as they are.
bool sv_rml_model_quotes(const SvRmlModel* model);

/// Appends `triple` as the model writes it, after the triples that describe those quoted in it.
/// Equal quoted triples get the same term, in every run.
void sv_rml_model_apply(const SvRmlModel* model, const SvTriple* triple, SvTripleList* out,
                        SvArena* arena);

#endif
