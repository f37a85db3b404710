// The graph plan: a query in the words of the property graph, with no Cypher in it.
//
// Its leaves find nodes, edges and properties, and its other steps are those of SPARQL's algebra.
// It is made by sv_unfold(), improved in place by the passes, and then written as Cypher by the
// emitter.
#ifndef SV_CYPHER_PLAN_PLAN_H
#define SV_CYPHER_PLAN_PLAN_H

#include "cypher/plan/atoms.h"

typedef struct SvPlan SvPlan;

typedef SV_LIST(SvPlan*) SvPlanList;

/// Each kind lists the fields of SvPlan that it uses.
typedef enum {
  SV_PLAN_NOTHING, ///< No solution
  SV_PLAN_MATCH,   ///< `atoms`, which must all hold
  SV_PLAN_CHOICE,  ///< `atoms`, the readings of one pattern, of which one must hold
  SV_PLAN_CLOSURE, ///< `closure`, and in `atoms` the readings of a step that are no edges

  /// Any number of `inputs`, each run for the rows of those before it; `values`; `filters`; `sets`.
  SV_PLAN_JOIN,

  SV_PLAN_OPTIONAL, ///< Two `inputs`; `filters`, which see both
  SV_PLAN_MINUS,    ///< Two `inputs`
  SV_PLAN_UNION,    ///< `inputs`

  // These have one of `inputs`, and the rest is as in their `op`.
  SV_PLAN_EXTEND,
  SV_PLAN_GROUP,
  SV_PLAN_ORDER,
  SV_PLAN_PROJECT,
  SV_PLAN_DISTINCT,
  SV_PLAN_SLICE,
} SvPlanKind;

/// A path with `?`, `*` or `+` over single edges.
typedef struct {
  const SvTerm* ends[2];   ///< The subject and the object
  SvPathKind    length;    ///< One of those three
  SvTextList    types;     ///< Of the edges that lead from the subject to the object
  bool          both_ways; ///< They may also be followed against their direction

  // What the passes find out.
  SvEdges found;     ///< The edges that a step may take, by the survey
  bool    is_nodal;  ///< The rest of the plan can use only solutions whose ends are nodes
  bool    backwards; ///< The search begins at the object
} SvClosure;

/// The plan for an EXISTS in one of a step's expressions.
typedef struct {
  const SvExpr* exists;
  SvPlan*       plan;
} SvSubplan;

/// The nodes that `plan` gives `variable`. They are found once, before the rows of a join, in which
/// the variable must then be one of them, or none of them.
typedef struct {
  SvVariable variable;
  SvPlan*    plan;
  bool       is_negated;
} SvNodeSet;

struct SvPlan {
  SvPlanKind         kind;
  SvPlanList         inputs;
  const SvOp*        op;
  SvAtomList         atoms;
  SvClosure          closure;
  SvOpList           values;  ///< Each a VALUES that gives one variable a set of terms
  SvExprList         filters; ///< Conjuncts
  SV_LIST(SvSubplan) subplans;
  SV_LIST(SvNodeSet) sets;

  SvVariableList possible; ///< As sv_op_possible() and sv_op_certain() give them
  SvVariableList certain;
  double         rows; ///< About how many there are after this step, once the plan is ordered
};

/// A step of `kind` over `input`, with its variables. `input` may be NULL.
SvPlan* sv_new_plan(SvPlanKind kind, SvPlan* input, SvArena* arena);

/// Adds an input to a join, or the atoms of a match to another, along with its variables.
void sv_add_to_plan(SvPlan* plan, SvPlan* part, SvArena* arena);

/// The plan for `exists`, which is in an expression of `plan`; NULL if there is none.
const SvPlan* sv_subplan_for(const SvPlan* plan, const SvExpr* exists);

/// Calls `visit` for each step, also of an EXISTS, after the steps below it. What `visit` returns
/// takes the place of the step.
SvPlan* sv_rewrite_plan(SvPlanner* planner, SvPlan* plan, SvPlan* (*visit)(SvPlanner*, SvPlan*));

/// The plan of `op`, before any pass. It declines what has no plan.
SvPlan* sv_unfold(SvPlanner* planner, const SvOp* op);

/// Appends the plan as an indented tree, a line for each step and atom. `prefixes` may be NULL.
void sv_write_plan(const SvPlanner* planner, const SvPlan* plan, const SvPrefixList* prefixes,
                   SvBuffer* out);

#endif
