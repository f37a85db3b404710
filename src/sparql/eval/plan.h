// Turns algebra into streams: the source's where it takes a subtree, and else our own operators.
#ifndef SV_SPARQL_EVAL_PLAN_H
#define SV_SPARQL_EVAL_PLAN_H

#include "sparql/eval/graphs.h"
#include "sparql/eval/report.h"
#include "sparql/execute.h"
#include "sparql/expr/evaluate.h"
#include "util/http.h"

/// What all operators of one execution share.
typedef struct {
  const SvQuery*  query;
  SvWatch*        watch;
  SvExprContext   expressions;
  SvActiveGraphs  graphs;
  SvServicePolicy services;
  SvHttp*         http;       ///< NULL until a SERVICE needs it
  SvVariable      first_mark; ///< The first of the variables that hold the results of EXISTS
  bool            explaining; ///< Nothing will be pulled, so batches are planned as `pending`
} SvRun;

/// Where an operator is evaluated, and what will be done with its solutions.
typedef struct {
  SvRun*                 run;
  SvSource*              source; ///< The active graph
  const SvVariableTable* variables;
  SvArena*               arena; ///< Charged to the query
  SvStep*                step;  ///< In the report; NULL if none is kept
  const SvOp*            batch; ///< The VALUES that a join is sending: distinct rows, no UNDEF
  unsigned               depth;

  SvVariableList needed; ///< These four are as in SvOffer
  SvExprList     hints;
  bool           as_set;
  bool           may_stop;

  /// If not 0, only so many solutions of an ORDER are wanted; with `as_set`, so many distinct ones.
  uint64_t top;

  /// If not NULL, equal solutions may come as one in which this COUNT(*) has their number.
  const SvAggregate* tally;
} SvDemand;

/// The solutions of `op`. This requests nothing. NULL on failure.
SvRows* sv_plan(const SvDemand* demand, const SvOp* op, SvError* error);

/// The same by one of our operators, without an offer of `op` itself. An operator uses it to go on
/// as another form of what the source declined.
SvRows* sv_plan_locally(const SvDemand* demand, const SvOp* op, SvError* error);

/// `demand` for an operand that the operator must see whole: no hints, and every solution.
SvDemand sv_demand_all(const SvDemand* demand, SvVariableList needed);

/// Also needs what `expr`, which may be NULL, reads in each solution.
void sv_demand_expr(SvDemand* demand, const SvExpr* expr);

/// Adds the conjuncts of `filter`, which may be NULL, to the hints.
void sv_demand_hint(SvDemand* demand, const SvExpr* filter);

/// A row in which nothing is bound.
static inline const SvTerm** sv_demand_row(const SvDemand* demand) {
  return SV_NEW_ARRAY(demand->arena, const SvTerm*, demand->variables->count);
}

/// Names the operator in the report, followed by the names of `variables`, which may be NULL.
static inline void sv_demand_title(const SvDemand* demand, const char* title,
                                   const SvVariableList* variables) {
  sv_step_title(demand->step, sv_text(title), variables, demand->variables);
}

/// The next solution of `rows`, unless the watch ends the work.
static inline SvRow sv_pull(SvWatch* watch, SvRows* rows, SvError* error) {
  return sv_watch_tick(watch, error) ? rows->next(rows, error) : NULL;
}

/// A blank node that no graph has. It is the same for one `label` and one `scope`, which comes from
/// sv_expr_new_solution().
const SvTerm* sv_fresh_blank(const SvRun* run, uint64_t scope, SvText label, SvArena* arena,
                             SvError* error);

#endif
