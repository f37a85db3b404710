// From a subtree of the algebra to a Cypher statement with exactly its solutions.
//
//   algebra ─unfold→ graph plan ─simplify→ ─order→ ─emit→ Cypher tree ─print→ text
#ifndef SV_CYPHER_TRANSLATE_H
#define SV_CYPHER_TRANSLATE_H

#include "cypher/emit/statement.h"
#include "sparql/source.h"

typedef struct {
  SvPlanner*    planner; ///< Has the remarks, and the reason if there is no exact statement
  const SvPlan* plan;
  SvEmitted     emitted;
} SvTranslation;

/// Translates the offered subtree, with those of its hints that Cypher can test. The result is in
/// the offer's arena.
SvTranslation sv_translate(SvFacts facts, const SvOffer* offer);

/// About how many solutions `op` has for each binding of the variables `bound`. It is NAN if `op`
/// has no plan.
double sv_estimate_op(SvFacts facts, const SvOp* op, const SvVariableList* bound,
                      const SvVariableTable* variables, SvArena* arena);

#endif
