// The value of an expression in one solution (SPARQL 1.1, section 17).
//
// A type error is no failure: it is a NULL result with nothing in `error`. A failure (the limit on
// a match, the memory budget) is in `error`, and ends the query.
//
// EXISTS is not evaluated here: the planner makes it a join, and puts a variable in its place.
#ifndef SV_SPARQL_EXPR_EVALUATE_H
#define SV_SPARQL_EXPR_EVALUATE_H

#include "sparql/algebra.h"
#include "util/watch.h"

typedef struct SvExprState SvExprState;

/// What an expression needs beside its row. A copy shares `state`.
typedef struct {
  SvWatch*     watch;
  SvSyntax     syntax;
  SvText       base;  ///< For IRI(); may be empty
  SvExprState* state; ///< The time of NOW(), compiled regular expressions, counters for BNODE()

  /// BNODE("a") is one node for as long as this stays the same. Set it from
  /// sv_expr_new_solution() for each row that enters a chain of EXTENDs, or a GROUP.
  uint64_t solution;
} SvExprContext;

/// A context for one run of a query, which lives in `arena`.
SvExprContext sv_expr_context(SvText base, SvSyntax syntax, SvWatch* watch, SvArena* arena);

/// A number that no other solution of this run has.
uint64_t sv_expr_new_solution(const SvExprContext* context);

/// What a warning says of a result that our numbers cannot hold.
#define SV_PAST_NUMBER_LIMIT \
  "the result is past the limit of 64 bits for an integer, or 38 digits for a decimal"

/// What it says of a literal that is valid, but that our values cannot hold.
#define SV_PAST_LITERAL_LIMIT \
  "it is past the limit of 38 digits for a number, or 9 for a year or a fraction of a second"

/// Tells the user why a value is missing, unless that was done before in this run.
void sv_expr_warn(const SvExprContext* context, const char* warning);

/// The value of `expr`, or NULL. It may borrow from `row`, `expr` and `scratch`.
const SvTerm* sv_expr_evaluate(const SvExprContext* context, const SvExpr* expr, SvRow row,
                               SvArena* scratch, SvError* error);

/// Whether a FILTER of `expr` keeps `row`. False after a failure.
bool sv_expr_holds(const SvExprContext* context, const SvExpr* expr, SvRow row, SvArena* scratch,
                   SvError* error);

typedef enum { SV_FALSE, SV_TRUE, SV_TYPE_ERROR } SvTruth;

/// The effective boolean value (section 17.2.2). `term` may be NULL. SPARQL 1.2 gives none to a
/// string with a language, nor to a malformed number or boolean.
SvTruth sv_effective_boolean(const SvTerm* term, SvSyntax syntax);

#endif
