// From the algebra to a first graph plan, in which each triple pattern is a choice of its readings.
#include "cypher/plan/plan.h"
#include "sparql/variables.h"
#include "util/table.h"

enum {
  MOST_PATTERNS = 100, ///< In one join. More are left to the evaluator, which sends them in parts
  MOST_BRANCHES = 32,  ///< More take Neo4j longer to plan than separate requests take
};

static void decline(SvPlanner* planner, const char* reason) {
  sv_planner_decline(planner, sv_text(reason));
}

static SvPlan* unfold_pattern(SvPlanner* planner, const SvTriple* pattern) {
  SvPlan* choice = sv_new_plan(SV_PLAN_CHOICE, NULL, planner->arena);
  choice->atoms  = sv_atoms_of(planner, pattern);
  sv_add_triple_variables(&choice->possible, pattern, planner->arena);
  choice->certain = choice->possible;
  return choice;
}

// Paths

/// Adds the edge types that `iri` stands for to `types`, and its other readings to the plan.
static void add_link(SvPlanner* planner, SvPlan* plan, SvTextList* types, const SvTerm* iri) {
  static const SvTerm from    = {.kind = SV_TERM_VARIABLE, .variable = 0};
  static const SvTerm to      = {.kind = SV_TERM_VARIABLE, .variable = 1};
  SvTriple*           pattern = SV_NEW(planner->arena, SvTriple);
  *pattern                    = (SvTriple){.terms = {&from, iri, &to}};
  const SvAtomList atoms      = sv_atoms_of(planner, pattern);
  for (size_t i = 0; i < atoms.count; ++i) {
    const SvAtom* atom = &atoms.items[i];
    if (atom->rule->slots[1] != SV_SLOT_EDGE_LABEL) {
      SV_APPEND(planner->arena, &plan->atoms, *atom);
      continue;
    }
    for (size_t k = 0; k < atom->names.count; ++k) {
      if (!sv_text_list_has(types, atom->names.items[k])) {
        SV_APPEND(planner->arena, types, atom->names.items[k]);
      }
    }
  }
}

/// Adds the types that one step may follow forwards to `types[0]`, and backwards to `types[1]`.
static void add_step(SvPlanner* planner, SvPlan* plan, SvTextList types[2], const SvPath* path,
                     bool inverse) {
  if (path->kind == SV_PATH_LINK) {
    add_link(planner, plan, &types[inverse], path->iri);
  } else if (path->kind == SV_PATH_INVERSE || path->kind == SV_PATH_ALTERNATIVE) {
    for (size_t i = 0; i < path->parts.count; ++i) {
      add_step(planner, plan, types, path->parts.items[i],
               inverse != (path->kind == SV_PATH_INVERSE));
    }
  } else {
    decline(planner, "Neo4j searches breadth first only along single edges");
  }
}

static bool are_same_names(SvTextList a, SvTextList b) {
  for (size_t i = 0; i < a.count; ++i) {
    if (!sv_text_list_has(&b, a.items[i])) {
      return false;
    }
  }
  return a.count == b.count;
}

static void unfold_path(SvPlanner* planner, SvPlan* plan, const SvOp* op) {
  SvTextList types[2] = {{0}};
  add_step(planner, plan, types, op->path->parts.items[0], false);
  const bool inverse = !types[0].count;
  plan->closure =
      (SvClosure){.ends = {inverse ? op->object : op->subject, inverse ? op->subject : op->object},
                  .length    = op->path->kind,
                  .types     = types[inverse],
                  .both_ways = types[0].count && types[1].count};
  // Cypher never goes back along the edge that it came by, so `+` would miss the start.
  if (plan->closure.both_ways &&
      (op->path->kind == SV_PATH_ONE_OR_MORE || !are_same_names(types[0], types[1]))) {
    decline(planner, "the path goes both ways");
  } else if (!plan->closure.types.count) {
    decline(planner, "no edge can be on the path");
  } else if (op->subject->kind == SV_TERM_TRIPLE || op->object->kind == SV_TERM_TRIPLE) {
    decline(planner, "an end of the path is a quoted triple");
  }
}

// Joins

static bool same_item(const void* a, const void* b) {
  return sv_term_equals(a, b);
}

/// Whether `op` is a VALUES that gives one variable a set of terms.
static bool is_term_set(const SvOp* op) {
  SvTable seen = {0};
  bool    set  = op->kind == SV_OP_VALUES && op->variables.count == 1;
  for (size_t i = 0; set && i < op->row_count; ++i) {
    const SvTerm*  term = op->cells[i];
    const uint64_t hash = sv_term_hash(term);
    set                 = term && !sv_table_find(&seen, hash, same_item, term);
    if (set) {
      sv_table_add(&seen, hash, (void*)term);
    }
  }
  sv_table_free(&seen);
  return set;
}

static void add_operands(SvPlanner* planner, SvPlan* join, const SvOp* op) {
  SvArena* arena = planner->arena;
  if (join->inputs.count + op->triples.count > MOST_PATTERNS) {
    sv_planner_decline(planner,
                       sv_arena_format(arena, "it has more than %d patterns", MOST_PATTERNS));
  } else if (op->kind == SV_OP_JOIN) {
    add_operands(planner, join, op->input);
    add_operands(planner, join, op->right);
  } else if (op->kind == SV_OP_BGP) {
    for (size_t i = 0; i < op->triples.count; ++i) {
      SV_APPEND(arena, &join->inputs, unfold_pattern(planner, &op->triples.items[i]));
    }
  } else if (is_term_set(op)) {
    SV_APPEND(arena, &join->values, op);
  } else {
    SV_APPEND(arena, &join->inputs, sv_unfold(planner, op));
  }
}

// Other operators

static void add_subplans(SvPlanner* planner, SvPlan* plan, const SvExpr* expr) {
  if (expr && expr->kind == SV_EXPR_EXISTS) {
    SV_APPEND(planner->arena, &plan->subplans,
              (SvSubplan){expr, sv_unfold(planner, expr->pattern)});
  }
  for (size_t i = 0; expr && i < expr->args.count; ++i) {
    add_subplans(planner, plan, expr->args.items[i]);
  }
}

static void add_inputs(SvPlanner* planner, SvPlan* plan, const SvOp* op) {
  SvArena* arena = planner->arena;
  if (op->branches.count > MOST_BRANCHES) {
    sv_planner_decline(planner,
                       sv_arena_format(arena, "it has more than %d branches", MOST_BRANCHES));
  }
  for (size_t i = 0; i < op->branches.count && !planner->reason.length; ++i) {
    SV_APPEND(arena, &plan->inputs, sv_unfold(planner, op->branches.items[i]));
  }
  if (op->input) {
    SV_APPEND(arena, &plan->inputs, sv_unfold(planner, op->input));
  }
  if (op->right) {
    SV_APPEND(arena, &plan->inputs, sv_unfold(planner, op->right));
  }
  if (op->kind != SV_OP_EXTEND) {
    sv_add_conjuncts(&plan->filters, op->expr, arena);
  }
  add_subplans(planner, plan, op->expr);
}

SvPlan* sv_unfold(SvPlanner* planner, const SvOp* op) {
  static const struct {
    SvPlanKind kind;
    void (*fill)(SvPlanner* planner, SvPlan* plan, const SvOp* op);
    const char* why_not;
  } operators[] = {
      [SV_OP_BGP]       = {SV_PLAN_JOIN, add_operands, NULL},
      [SV_OP_PATH]      = {SV_PLAN_CLOSURE, unfold_path, NULL},
      [SV_OP_VALUES]    = {.why_not = "VALUES goes down only as a set of terms for one variable"},
      [SV_OP_JOIN]      = {SV_PLAN_JOIN, add_operands, NULL},
      [SV_OP_LEFT_JOIN] = {SV_PLAN_OPTIONAL, add_inputs, NULL},
      [SV_OP_MINUS]     = {SV_PLAN_MINUS, add_inputs, NULL},
      [SV_OP_UNION]     = {SV_PLAN_UNION, add_inputs, NULL},
      [SV_OP_FILTER]    = {SV_PLAN_JOIN, add_inputs, NULL},
      [SV_OP_EXTEND]    = {SV_PLAN_EXTEND, add_inputs, NULL},
      [SV_OP_GRAPH]     = {.why_not = "GRAPH reads another graph"},
      [SV_OP_SERVICE]   = {.why_not = "SERVICE reads another endpoint"},
      [SV_OP_GROUP]     = {SV_PLAN_GROUP, add_inputs, NULL},
      [SV_OP_ORDER]     = {SV_PLAN_ORDER, add_inputs, NULL},
      [SV_OP_PROJECT]   = {SV_PLAN_PROJECT, add_inputs, NULL},
      [SV_OP_DISTINCT]  = {SV_PLAN_DISTINCT, add_inputs, NULL},
      [SV_OP_SLICE]     = {SV_PLAN_SLICE, add_inputs, NULL},
  };
  SvPlan* plan = sv_new_plan(operators[op->kind].kind, NULL, planner->arena);
  plan->op     = op;
  if (!operators[op->kind].fill) {
    decline(planner, operators[op->kind].why_not);
  } else if (!planner->reason.length) {
    operators[op->kind].fill(planner, plan, op);
  }
  if (!planner->reason.length) {
    plan->possible = sv_op_possible(op, planner->arena);
    plan->certain  = sv_op_certain(op, planner->arena);
  }
  return plan;
}
