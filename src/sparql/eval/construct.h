// The triples of a CONSTRUCT (SPARQL 1.1, section 16.2).
#ifndef SV_SPARQL_EVAL_CONSTRUCT_H
#define SV_SPARQL_EVAL_CONSTRUCT_H

#include "sparql/eval/plan.h"

typedef struct SvConstruct SvConstruct;

/// Sets what the template of the demand's query needs of the solutions.
void sv_construct_demand(SvDemand* demand);

/// Fills that template with each of `solutions`.
SvConstruct* sv_construct_new(const SvDemand* demand, SvRows* solutions);

/// The next triple that is well formed and has not come before. NULL at the end and on failure.
const SvTriple* sv_construct_next(SvConstruct* construct, SvError* error);

#endif
