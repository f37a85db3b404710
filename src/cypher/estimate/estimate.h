// How many rows a step of a plan gives, and how much work that is. All ordering asks this.
//
// The counts come from the survey, be it current or not, and without one from a usual graph. An
// estimate decides only how fast an answer comes.
#ifndef SV_CYPHER_ESTIMATE_ESTIMATE_H
#define SV_CYPHER_ESTIMATE_ESTIMATE_H

#include "cypher/plan/plan.h"

/// What a filter or a VALUES to come lets a variable be.
typedef struct {
  SvVariable variable;
  double     terms;    ///< If not 0, it is one of so many given terms
  double     share;    ///< Otherwise, the part of its values that pass
  bool       can_seek; ///< An index can find them
} SvLimit;

/// What a step is given by the steps before it and above it.
typedef struct {
  SvVariableList   bound;
  SV_LIST(SvLimit) limits;
  bool             has_rows; ///< It runs for the rows of earlier steps, and not just once
  double           rows;     ///< How many those are; else 1
} SvGiven;

/// The cost of an order that the emitter would decline.
#define SV_IMPOSSIBLE_COST 1e30

/// For each row that a step is given.
typedef struct {
  double rows;
  double cost;     ///< About how many nodes, edges and values Neo4j reads
  bool   is_apart; ///< Of a leaf: it does not start from the row that it is given
} SvEstimate;

typedef struct {
  const SvPlanner* planner;
  size_t           steps; ///< Counts the work, since trying orders in nested joins is exponential
} SvEstimator;

/// The estimate for `plan` in its best order.
SvEstimate sv_estimate(SvEstimator* estimator, const SvPlan* plan, const SvGiven* given);

/// The same, and also puts the inputs of a join or the atoms of a match in that order, and marks
/// where a search starts. The steps below stay as they are.
SvEstimate sv_estimate_and_arrange(SvEstimator* estimator, SvPlan* plan, const SvGiven* given);

/// `given` with the limits that `filters` set.
SvGiven sv_given_filters(const SvEstimator* estimator, SvGiven given, SvExprList filters);

/// What the first input of `plan` is given.
SvGiven sv_given_within(const SvEstimator* estimator, const SvPlan* plan, const SvGiven* given);

/// What is given to the next input of `plan`, or to its EXISTS, once `input` has given `rows`.
SvGiven sv_given_after(const SvEstimator* estimator, const SvPlan* plan, const SvPlan* input,
                       const SvGiven* given, double rows);

/// All limits on `term` as one; or no limit if it is no variable.
SvLimit sv_limit_on(const SvGiven* given, const SvTerm* term);

#endif
