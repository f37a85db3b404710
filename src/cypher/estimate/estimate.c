#include "cypher/estimate/estimate.h"

#include "cypher/estimate/leaves.h"
#include "sparql/variables.h"

#include <math.h>

/// After so many steps, joins are estimated in the order that they have.
enum { MOST_STEPS = 50000 };

/// Keeps products of many estimates finite.
#define MOST_ROWS 1e18

/// A key that is computed, such as a year, usually puts the rows into few groups.
#define USUAL_BUCKETS 25.0

static const SvEstimate impossible = {1, SV_IMPOSSIBLE_COST, false};

static SvEstimate then(SvEstimate first, SvEstimate next) {
  const double repeats = next.cost < SV_IMPOSSIBLE_COST ? first.rows : 1;
  return (SvEstimate){fmin(first.rows * next.rows, MOST_ROWS), first.cost + repeats * next.cost,
                      false};
}

// Joins

/// An order of a join's inputs in the making.
typedef struct {
  SvPlan**   inputs; ///< The first `count` have their places
  size_t     count;
  SvGiven    given; ///< To the next one
  SvEstimate total;
} Order;

static void place(SvEstimator* estimator, const SvPlan* join, Order* order, size_t index,
                  SvEstimate estimate) {
  SvPlan* input = order->inputs[index];
  memmove(&order->inputs[order->count + 1], &order->inputs[order->count],
          (index - order->count) * sizeof(SvPlan*));
  order->inputs[order->count++] = input;
  order->total                  = then(order->total, estimate);
  order->given =
      sv_given_after(estimator, join, input, &order->given, order->given.rows * estimate.rows);
}

/// Whether each row so far would be paired with several that have nothing to do with it.
static bool is_product(SvEstimate step) {
  return step.is_apart && step.rows > 1;
}

/// The better step makes less work of its own and leaves fewer rows for the others.
static bool is_better_next(SvEstimate a, SvEstimate b) {
  if (a.cost >= SV_IMPOSSIBLE_COST || b.cost >= SV_IMPOSSIBLE_COST) {
    return a.cost < b.cost;
  }
  if (is_product(a) != is_product(b)) {
    return is_product(b); // A product also loses the link that a later step could have followed
  }
  // By this rank, the best order of independent steps is found exactly.
  return (a.rows - 1) / a.cost < (b.rows - 1) / b.cost;
}

static void place_best(SvEstimator* estimator, const SvPlan* join, Order* order) {
  size_t     best  = order->count;
  SvEstimate least = sv_estimate(estimator, order->inputs[best], &order->given);
  for (size_t i = best + 1; i < join->inputs.count && estimator->steps < MOST_STEPS; ++i) {
    const SvEstimate other = sv_estimate(estimator, order->inputs[i], &order->given);
    if (is_better_next(other, least)) {
      best  = i;
      least = other;
    }
  }
  place(estimator, join, order, best, least);
}

/// Tries each input as the first, and goes on greedily.
static Order best_order(SvEstimator* estimator, const SvPlan* join, const SvGiven* given) {
  const size_t  count = join->inputs.count;
  const SvGiven inner = sv_given_within(estimator, join, given);
  Order         best  = {.total = {1, 1, false}};
  for (size_t first = 0; first < count && (!first || estimator->steps < MOST_STEPS); ++first) {
    Order order = {
        SV_NEW_ARRAY(estimator->planner->arena, SvPlan*, count), 0, inner, {1, 0, false}};
    memcpy(order.inputs, join->inputs.items, count * sizeof(SvPlan*));
    place(estimator, join, &order, first, sv_estimate(estimator, order.inputs[first], &inner));
    while (order.count < count && (!first || order.total.cost < best.total.cost)) {
      place_best(estimator, join, &order);
    }
    if (!first || order.total.cost < best.total.cost) {
      best = order;
    }
  }
  return best;
}

// Other steps

/// Adds the cost of the plan's EXISTS, which run for each of its rows.
static SvEstimate with_subplans(SvEstimator* estimator, const SvPlan* plan, const SvGiven* given,
                                SvEstimate estimate) {
  for (size_t i = 0; i < plan->subplans.count; ++i) {
    const SvGiven next = sv_given_after(estimator, plan, plan, given, given->rows * estimate.rows);
    estimate           = then(
                  estimate,
                  (SvEstimate){1, sv_estimate(estimator, plan->subplans.items[i].plan, &next).cost, false});
  }
  return estimate;
}

static SvEstimate of_alternatives(SvEstimator* estimator, const SvPlan* plan, const SvGiven* given,
                                  SvAtom* arranged) {
  SvEstimate sum = {0};
  for (size_t i = 0; i < plan->atoms.count + plan->inputs.count; ++i) {
    const SvEstimate one =
        plan->kind == SV_PLAN_UNION
            ? sv_estimate(estimator, plan->inputs.items[i], given)
            : sv_estimate_match(estimator, (SvAtomList){&plan->atoms.items[i], 1, 1}, given,
                                arranged ? &arranged[i] : NULL);
    sum = (SvEstimate){sum.rows + one.rows, sum.cost + one.cost, sum.is_apart || one.is_apart};
  }
  return sum;
}

/// Whether the rows that `plan` is given bind one of its variables that it may leave unbound or
/// computes. Cypher can join only on what a pattern binds.
static bool clashes(const SvEstimator* estimator, const SvPlan* plan, const SvGiven* given) {
  SvArena*             arena = estimator->planner->arena;
  const SvVariableList matched =
      sv_variables_intersection(&plan->certain, &plan->inputs.items[0]->certain, arena);
  const SvVariableList others = sv_variables_difference(&plan->possible, &matched, arena);
  return sv_variables_meet(&others, &given->bound);
}

/// About how many different terms `plan` gives `variable`; INFINITY if that is not known.
static double terms_of(const SvEstimator* estimator, const SvPlan* plan, SvVariable variable) {
  if (plan->kind == SV_PLAN_EXTEND && plan->op->variable == variable) {
    return plan->op->expr->kind == SV_EXPR_CALL ? USUAL_BUCKETS : INFINITY;
  }
  const bool   is_choice = plan->kind == SV_PLAN_CHOICE || plan->kind == SV_PLAN_UNION;
  const size_t count = plan->kind == SV_PLAN_CLOSURE ? 0 : plan->atoms.count + plan->inputs.count;
  double       terms = is_choice ? 0 : INFINITY;
  for (size_t i = 0; i < count; ++i) {
    const double own = plan->atoms.count
                           ? sv_estimate_terms(estimator->planner, &plan->atoms.items[i], variable)
                           : terms_of(estimator, plan->inputs.items[i], variable);
    terms            = is_choice ? terms + own : fmin(terms, own);
  }
  return terms;
}

/// About how many combinations of terms `plan` gives `variables`, at most.
static double combinations(const SvEstimator* estimator, const SvPlan* plan,
                           const SvVariableList* variables) {
  double product = 1;
  for (size_t i = 0; i < variables->count; ++i) {
    product *= fmax(terms_of(estimator, plan, variables->items[i]), 1);
  }
  return product;
}

static SvEstimate of_operator(SvEstimator* estimator, const SvPlan* plan, const SvGiven* given) {
  const SvGiven inner = sv_given_within(estimator, plan, given);
  if (plan->kind == SV_PLAN_SLICE ? given->has_rows : clashes(estimator, plan, given)) {
    return impossible;
  }
  const SvPlan* input    = plan->inputs.items[0];
  SvEstimate    estimate = sv_estimate(estimator, input, &inner);
  if (plan->inputs.count > 1) {
    const SvGiven next = sv_given_after(estimator, plan, input, &inner, inner.rows * estimate.rows);
    SvEstimate    side = sv_estimate(estimator, plan->inputs.items[1], &next);
    side.rows          = plan->kind == SV_PLAN_MINUS ? 0.5 : fmax(side.rows, 1);
    estimate           = then(estimate, side);
  } else if (plan->kind == SV_PLAN_GROUP) {
    SvVariableList keys = {0};
    sv_variables_add_all(&keys, &plan->op->variables, estimator->planner->arena);
    const double groups = sv_variables_within(&keys, &given->bound) ? 1 : pow(estimate.rows, 0.75);
    estimate.rows =
        keys.count ? fmin(fmin(estimate.rows, groups), combinations(estimator, input, &keys)) : 1;
  } else if (plan->kind == SV_PLAN_DISTINCT) {
    estimate.rows = fmin(estimate.rows, combinations(estimator, input, &plan->possible));
  } else if (plan->kind == SV_PLAN_SLICE) {
    estimate.rows = fmin(estimate.rows, fmax((double)plan->op->limit, 1));
  }
  return estimate;
}

/// Unless `arranged` is NULL, it is `plan` itself, and gets the best order.
static SvEstimate estimate(SvEstimator* estimator, const SvPlan* plan, const SvGiven* given,
                           SvPlan* arranged) {
  const SvPlanKind kind      = plan->kind;
  SvAtom*          atoms     = arranged ? arranged->atoms.items : NULL;
  bool             backwards = false;
  ++estimator->steps;
  switch (kind) {
  case SV_PLAN_NOTHING:
    return (SvEstimate){0, 1, false};
  case SV_PLAN_MATCH:
    return sv_estimate_match(estimator, plan->atoms, given, atoms);
  case SV_PLAN_CHOICE:
  case SV_PLAN_UNION:
    return of_alternatives(estimator, plan, given, atoms);
  case SV_PLAN_CLOSURE:
    return sv_estimate_closure(estimator, &plan->closure, given,
                               arranged ? &arranged->closure.backwards : &backwards);
  case SV_PLAN_JOIN: {
    const Order order = best_order(estimator, plan, given);
    if (arranged) {
      arranged->inputs = (SvPlanList){order.inputs, order.count, order.count};
    }
    return with_subplans(estimator, plan, given, order.total);
  }
  default:
    return with_subplans(estimator, plan, given, of_operator(estimator, plan, given));
  }
}

SvEstimate sv_estimate(SvEstimator* estimator, const SvPlan* plan, const SvGiven* given) {
  return estimate(estimator, plan, given, NULL);
}

SvEstimate sv_estimate_and_arrange(SvEstimator* estimator, SvPlan* plan, const SvGiven* given) {
  return estimate(estimator, plan, given, plan);
}
