// What the surroundings of an operator mean for its translation.
//
// An operator is translated by adding clauses to a block that may already have rows. Its variables
// are joined with those rows as it goes, so a join is one operand's clauses after the other's.
#ifndef SV_CYPHER_EMIT_CONTEXT_H
#define SV_CYPHER_EMIT_CONTEXT_H

#include "cypher/emit/binding.h"
#include "cypher/text/block.h"

/// A test that rows will meet further up, and that a pattern may apply early to use an index.
typedef struct {
  const SvExpr*    expr;     ///< A conjunct of a filter, or NULL
  const SvOp*      values;   ///< A VALUES with the one column `variable`, or NULL
  SvVariable       variable; ///< Must be bound to one of `terms`
  SvTermList       terms;
  const SvNodeSet* set; ///< If not NULL, this is the test, and `list` has its nodes
  const SvCypher*  list;
} SvRestriction;

typedef SV_LIST(SvRestriction) SvRestrictionList;

typedef struct {
  const SvScope*    outer;   ///< The block's bindings, which solutions must agree with; may be NULL
  const SvScope*    ambient; ///< Inside EXISTS, the bindings that expressions see too; may be NULL
  const SvCypher*   origin;  ///< If not NULL, the node that a lone atom has at SV_SLOT_NODE
  SvRestrictionList restrictions;
  SvVariableList    needed;      ///< What is read further up
  SvVariableList    only_output; ///< Those of `needed` that go straight to the client
  const SvBlock* counted; ///< A block whose rows are only counted, so that they may have a weight
  bool           as_set;  ///< It does not matter how often a row occurs

  // What is worth assuming of the data: see cypher/emit/assume.h.
  SvVariableList keys;     ///< Rows are grouped by these, which few would do by a float or a time
  SvVariableList compared; ///< Rows are sorted by these, or their least or greatest is taken
  const SvTerm*  leader;   ///< If not NULL, only the rows with its least or greatest values count
  bool           has_ties; ///< Further keys order the rows that have the same `leader`
  bool           only_top; ///< A LIMIT takes a few rows of this operator
  bool           read_all; ///< Something further up reads all rows before it gives any
} SvContext;

/// Adds the clauses of `plan` to `block`, and returns the bindings of its variables.
SvScope sv_emit(SvEmitter* e, SvBlock* block, const SvPlan* plan, SvContext context);

/// `context` for an operand whose `variables` are read by something beside it.
SvContext sv_context_reading(SvContext context, const SvVariableList* variables, SvArena* arena);

/// `context` with one more restriction.
SvContext sv_context_restricted(SvContext context, SvRestriction restriction, SvArena* arena);

/// `context` with the conjuncts `filters` as restrictions.
SvContext sv_context_filtered(SvContext context, SvExprList filters, SvArena* arena);

/// Whether the rows of `block` may be given a weight.
static inline bool sv_may_weigh(const SvBlock* block, const SvContext* context) {
  return context->counted == block && !context->as_set && !block->weight;
}

/// The VALUES that restricts `term`, if that is a variable and there is one.
const SvRestriction* sv_values_for(const SvContext* context, const SvTerm* term);

/// The condition that the set of `restriction` sets, if `scope` has its node; else NULL.
const SvCypher* sv_set_test(SvEmitter* e, const SvRestriction* restriction, const SvScope* scope);

/// The condition that a VALUES sets for `binding`.
const SvCypher* sv_values_test(SvEmitter* e, const SvRestriction* restriction,
                               const SvBinding* binding);

#endif
