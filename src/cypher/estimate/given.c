// What reaches each step of a plan: the variables that are bound, and the filters to come.
#include "cypher/estimate/estimate.h"
#include "sparql/function.h"
#include "sparql/variables.h"

/// How many terms a batch is taken to have when it is only explained.
enum { USUAL_BATCH = 100 };

static void add_limit(SvGiven* given, SvLimit limit, SvArena* arena) {
  given->limits.capacity = 0; // The list is shared with other steps, so it must be copied
  SV_APPEND(arena, &given->limits, limit);
}

static SvLimit limit_of(const SvExpr* filter, SvVariable variable) {
  static const struct {
    const char* function;
    double      share; ///< 0 if each further argument is one term that passes
    bool        can_seek;
  } tests[] = {
      {"=", 0, true},           {"SAMETERM", 0, true},
      {"IN", 0, true},          {"<", 0.3, true},
      {"<=", 0.3, true},        {">", 0.3, true},
      {">=", 0.3, true},        {"STRSTARTS", 0.02, true},
      {"STRENDS", 0.05, false}, {"CONTAINS", 0.05, false},
      {"REGEX", 0.05, false},   {"!=", 0.9, false},
      {"!", 0.9, false},
  };
  bool is_direct = false; // The variable itself is an argument
  for (size_t i = 0; i < filter->args.count; ++i) {
    is_direct |=
        filter->args.items[i]->kind == SV_EXPR_TERM && sv_is_variable(filter->args.items[i]->term);
  }
  for (size_t i = 0; i < SV_COUNT(tests); ++i) {
    if (!sv_expr_calls(filter, tests[i].function)) {
      continue;
    }
    if (tests[i].share > 0 || !is_direct) {
      return (SvLimit){variable, .share = tests[i].share > 0 ? tests[i].share : 0.05,
                       .can_seek = tests[i].can_seek && is_direct};
    }
    return (SvLimit){variable, (double)filter->args.count - 1, 1, true};
  }
  return (SvLimit){variable, .share = 0.5};
}

SvGiven sv_given_filters(const SvEstimator* estimator, SvGiven given, SvExprList filters) {
  SvArena* arena = estimator->planner->arena;
  for (size_t i = 0; i < filters.count; ++i) {
    const SvVariableList read = sv_expr_variables(filters.items[i], arena);
    if (read.count == 1 && !sv_expr_has_exists(filters.items[i])) {
      add_limit(&given, limit_of(filters.items[i], read.items[0]), arena);
    }
  }
  return given;
}

SvGiven sv_given_within(const SvEstimator* estimator, const SvPlan* plan, const SvGiven* given) {
  SvGiven inner = *given;
  if (plan->kind == SV_PLAN_SLICE) {
    return (SvGiven){.rows = 1};
  }
  for (size_t i = 0; i < plan->values.count; ++i) {
    const SvOp*  values = plan->values.items[i];
    const double terms  = values->pending ? USUAL_BATCH : (double)values->row_count;
    add_limit(&inner, (SvLimit){values->variables.items[0], terms > 1 ? terms : 1, 1, true},
              estimator->planner->arena);
  }
  return plan->kind == SV_PLAN_JOIN ? sv_given_filters(estimator, inner, plan->filters) : inner;
}

SvGiven sv_given_after(const SvEstimator* estimator, const SvPlan* plan, const SvPlan* input,
                       const SvGiven* given, double rows) {
  SvGiven next  = *given;
  next.bound    = sv_variables_union(&given->bound, &input->possible, estimator->planner->arena);
  next.has_rows = true;
  next.rows     = rows;
  if (plan->kind == SV_PLAN_JOIN) {
    return next;
  }
  next.limits.count = 0; // What comes after an OPTIONAL or a MINUS does not limit its right side
  return sv_given_filters(estimator, next, plan->filters);
}

SvLimit sv_limit_on(const SvGiven* given, const SvTerm* term) {
  SvLimit all = {.share = 1};
  for (size_t i = 0; sv_is_variable(term) && i < given->limits.count; ++i) {
    const SvLimit* limit = &given->limits.items[i];
    if (limit->variable == term->variable) {
      all.terms = limit->terms > 0 && !(all.terms > 0 && all.terms < limit->terms) ? limit->terms
                                                                                   : all.terms;
      all.share *= limit->share;
      all.can_seek |= limit->can_seek;
    }
  }
  return all;
}
