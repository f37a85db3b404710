// The passes, each of which turns a graph plan into a better one with the same solutions.
#ifndef SV_CYPHER_PASSES_PASSES_H
#define SV_CYPHER_PASSES_PASSES_H

#include "cypher/plan/plan.h"

/// A pass may change `plan` in place, and returns what takes its place.
typedef SvPlan* SvPass(SvPlanner* planner, SvPlan* plan);

/// Makes one join of nested ones, with all their filters, so that any order can be chosen.
SvPass sv_flatten_joins;

/// Notes the labels, types and keys that the query names and a current survey does not have.
SvPass sv_note_missing_names;

/// Drops the readings that give a variable no term that its other patterns allow, or that the
/// survey knows to have no facts. Finds the groups that each node may be in.
SvPass sv_narrow_readings;

/// Without a current survey, drops the readings that are unlikely and cheap to check for.
SvPass sv_drop_unlikely_readings;

/// Drops the steps that have no solution, and what then has none.
SvPass sv_drop_empty_steps;

/// Makes one match of the patterns that have one reading and are connected.
SvPass sv_merge_matches;

/// Turns the union of an edge and its reverse, as `p|^p` gives it, into one undirected edge.
SvPass sv_undirect_edges;

/// Marks the edges that are known not to be parallel, and so need no DISTINCT.
SvPass sv_mark_single_edges;

/// Gives each start of a match the labels that a current survey knows it to have.
SvPass sv_label_starts;

/// Orders each join and each match by the estimator, and declines a product that would be slow.
/// `hints` are the filters that the rows of the plan will meet.
void sv_order_plan(SvPlanner* planner, SvPlan* plan, SvExprList hints);

/// In an ordered plan, turns a part of a join that only tests a node, and that has a cheap start of
/// its own, into a set that is found once. The other arguments are as in SvOffer.
void sv_collect_sets(SvPlanner* planner, SvPlan* plan, SvVariableList needed, bool as_set);

/// Runs the passes that do not depend on an order, until one declines.
SvPass sv_simplify_plan;

#endif
