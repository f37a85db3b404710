// Sets of variables, and the variables of terms, expressions and operators.
//
// A set is an SvVariableList in ascending order without repeats; `{0}` is the empty set. Functions
// named `sv_add_...` add to the set that they are given.
#ifndef SV_SPARQL_VARIABLES_H
#define SV_SPARQL_VARIABLES_H

#include "sparql/algebra.h"

bool sv_variables_has(const SvVariableList* set, SvVariable variable);

/// Whether every variable of `part` is in `whole`.
bool sv_variables_within(const SvVariableList* part, const SvVariableList* whole);

/// Whether the sets share a variable.
bool sv_variables_meet(const SvVariableList* a, const SvVariableList* b);

/// Changes `set` in place, so it must not be a copy of a list that is still in use.
void sv_variables_add(SvVariableList* set, SvVariable variable, SvArena* arena);

/// Adds each variable of `list`, which may be in any order.
void sv_variables_add_all(SvVariableList* set, const SvVariableList* list, SvArena* arena);

SvVariableList sv_variables_union(const SvVariableList* a, const SvVariableList* b, SvArena* arena);

SvVariableList sv_variables_intersection(const SvVariableList* a, const SvVariableList* b,
                                         SvArena* arena);

/// The variables of `a` that are not in `b`.
SvVariableList sv_variables_difference(const SvVariableList* a, const SvVariableList* b,
                                       SvArena* arena);

/// Adds `term` if it is a variable, or the variables in it if it is a quoted triple.
void sv_add_term_variables(SvVariableList* set, const SvTerm* term, SvArena* arena);

void sv_add_triple_variables(SvVariableList* set, const SvTriple* triple, SvArena* arena);

/// Adds the variables that `expr` mentions, also inside EXISTS. `expr` may be NULL.
void sv_add_expr_variables(SvVariableList* set, const SvExpr* expr, SvArena* arena);

/// The variables that `expr` mentions, also inside EXISTS. `expr` may be NULL.
SvVariableList sv_expr_variables(const SvExpr* expr, SvArena* arena);

/// The variables that occur anywhere in `op`.
SvVariableList sv_op_mentioned(const SvOp* op, SvArena* arena);

/// The variables that some solution of `op` may bind: those "in scope" of section 18.2.1.
SvVariableList sv_op_possible(const SvOp* op, SvArena* arena);

/// Variables that every solution of `op` binds.
SvVariableList sv_op_certain(const SvOp* op, SvArena* arena);

/// Appends the operands of `expr`, through nested `&&`, or else `expr` itself. A FILTER keeps a row
/// just if it would keep it for each of them. `expr` may be NULL.
void sv_add_conjuncts(SvExprList* conjuncts, const SvExpr* expr, SvArena* arena);

#endif
