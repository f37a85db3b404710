// Neo4j uses an index only for a node with a label, and without one it reads all nodes. So where a
// match starts at a node, that node gets labels which all the nodes that can match are known to
// have.
#include "cypher/passes/passes.h"

/// Testing for more labels than this gains little over reading all nodes.
enum { MOST_LABELS = 8 };

/// About how many nodes Neo4j reads to find those with `label` that match `atom`.
static double cost_of(const SvPlanner* planner, const SvAtom* atom, SvText label) {
  const SvSurvey* survey = planner->facts.survey;
  const SvGroups* groups =
      sv_groups_with_label(survey, (SvTextList){.items = &label, .count = 1}, planner->arena);
  const double size = (double)sv_groups_size(survey, groups);
  return sv_has_index(survey, false, label, atom->key) ? size / 1000 : size;
}

/// A served plan is public, so it must not tell of a label that the configuration leaves out.
static bool may_name(const SvPlanner* planner, SvText label) {
  const SvConfig* config = planner->facts.config;
  for (size_t i = 0; i < config->nodes.keyed.count; ++i) {
    if (sv_text_equals(config->nodes.keyed.items[i].label, label)) {
      return true;
    }
  }
  return sv_name_to_term(&config->labels, label, planner->arena) != NULL;
}

/// The label of `group` that finds the nodes which are still `wanted` at the least cost for each.
/// Empty if it has none.
static SvText best_label(const SvPlanner* planner, const SvAtom* atom, const SvNodeGroup* group,
                         const SvGroups* wanted) {
  const SvSurvey* survey = planner->facts.survey;
  SvText          best   = {0};
  double          least  = 0;
  for (size_t i = 0; i < group->labels.count; ++i) {
    const SvTextList one = {.items = &group->labels.items[i], .count = 1};
    const SvGroups*  found =
        sv_groups_and(wanted, sv_groups_with_label(survey, one, planner->arena), planner->arena);
    const double size = (double)sv_groups_size(survey, found);
    // Of two labels that waste no reading, the one that finds more leaves fewer to add.
    const double cost = (cost_of(planner, atom, one.items[0]) + 1e-6) / size;
    if ((!best.length || cost < least) && may_name(planner, one.items[0])) {
      best  = one.items[0];
      least = cost;
    }
  }
  return best;
}

/// Labels that together take in all nodes that can match `atom`; none if there are no such few.
static SvTextList cover(const SvPlanner* planner, const SvAtom* atom) {
  const SvSurvey* survey = planner->facts.survey;
  SvArena*        arena  = planner->arena;
  const SvGroups* wanted = atom->found.sources;
  SvTextList      labels = {0};
  double          cost   = 0;
  for (size_t i = 0; i < survey->groups.count; ++i) {
    const SvNodeGroup* group = &survey->groups.items[i];
    if (!sv_groups_has(wanted, i)) {
      continue;
    }
    const SvText label = best_label(planner, atom, group, wanted);
    if (!label.length || labels.count == MOST_LABELS) {
      return (SvTextList){0};
    }
    SV_APPEND(arena, &labels, label);
    cost += cost_of(planner, atom, label);
    wanted = sv_groups_without(survey, wanted, sv_groups_with_label(survey, labels, arena), arena);
  }
  return cost < (double)sv_groups_size(survey, NULL) ? labels : (SvTextList){0};
}

static SvPlan* label(SvPlanner* planner, SvPlan* plan) {
  for (size_t i = 0; i < plan->atoms.count; ++i) {
    SvAtom* atom = &plan->atoms.items[i];
    if (atom->is_start && atom->key.length && !sv_is_about_edge(atom)) {
      atom->start_labels = cover(planner, atom);
    }
  }
  return plan;
}

SvPlan* sv_label_starts(SvPlanner* planner, SvPlan* plan) {
  return sv_known(&planner->facts) ? sv_rewrite_plan(planner, plan, label) : plan;
}
