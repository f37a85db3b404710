// SPARQL's expressions in Cypher, whose null stands for a type error.
#ifndef SV_CYPHER_EMIT_EXPR_EXPRESSION_H
#define SV_CYPHER_EMIT_EXPR_EXPRESSION_H

#include "cypher/emit/binding.h"
#include "cypher/text/block.h"

/// Where an expression stands.
typedef struct {
  SvEmitter*     e;
  const SvScope* scope;

  const SvBlock* block; ///< May be NULL if `step` is
  const SvPlan*  step;  ///< That has the expression; NULL where there may be no EXISTS
} SvSite;

/// How closely a test must follow SPARQL.
typedef enum {
  SV_FOR_FILTER, ///< It is true where SPARQL's is; false and null may stand for each other
  SV_FOR_VALUE,  ///< All three values are right
} SvStrictness;

SvBinding sv_expression(SvSite site, const SvExpr* expr);

/// The effective boolean value of `expr`.
const SvCypher* sv_condition(SvSite site, const SvExpr* expr, SvStrictness strictness);

/// The filter `expr` as a test that cannot fail, if `scope` binds all that it reads and there is
/// such a test; else NULL. It never declines. `block` and `expr` may be NULL.
const SvCypher* sv_early_condition(SvEmitter* e, const SvBlock* block, const SvExpr* expr,
                                   const SvScope* scope);

/// The literals of `binding`, as a value that is null for other terms. Declines unless they are all
/// natural or all in one language.
SvShape sv_literals_of(SvEmitter* e, const SvBinding* binding);

/// sv_literals_of() for the argument at `index` of a call.
SvShape sv_literal_argument(SvSite site, const SvExpr* call, size_t index);

/// The value of `shape`, where that is a number or null; the statement gives up on any other.
const SvCypher* sv_number_of(SvEmitter* e, const SvShape* shape);

/// The ground term that `expr` is, or NULL.
const SvTerm* sv_constant_of(const SvExpr* expr);

/// The text of the argument at `index` if it is a constant string; `fallback` if there is none.
const SvText* sv_constant_string(const SvExpr* call, size_t index, const SvText* fallback);

/// A binding of natural values that may be null.
SvBinding sv_computed(SvEmitter* e, const SvCypher* value, unsigned types);

#endif
