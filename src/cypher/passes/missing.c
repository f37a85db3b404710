// A typo is the usual reason for an empty result. Neo4j remarks on a name that it does not have,
// but with a survey such a name never reaches it.
#include "cypher/passes/passes.h"

typedef struct {
  SvTextList missing[SV_NAME_KINDS];
  bool       has_reading; ///< The database has all names of some reading
} Search;

static bool has_name(const SvPlanner* planner, SvNameKind kind, SvText name) {
  const SvSurvey*  survey = planner->facts.survey;
  const SvTextList one    = {.items = &name, .count = 1};
  if (kind == SV_NAME_OF_KEY) {
    return sv_node_values(survey, NULL, name).owners ||
           sv_edge_values(survey, (SvTextList){0}, name).owners;
  }
  return kind == SV_NAME_OF_TYPE
             ? sv_survey_type(survey, name) != NULL
             : !sv_groups_are_none(sv_groups_with_label(survey, one, planner->arena));
}

/// Whether there are no `names`, or the database has one of them. If not, they are noted.
static bool look_for(const SvPlanner* planner, Search* search, SvNameKind kind, SvTextList names) {
  for (size_t i = 0; i < names.count; ++i) {
    if (has_name(planner, kind, names.items[i])) {
      return true;
    }
  }
  for (size_t i = 0; i < names.count; ++i) {
    SV_APPEND(planner->arena, &search->missing[kind], names.items[i]);
  }
  return !names.count;
}

static SvPlan* note(SvPlanner* planner, SvPlan* plan) {
  Search search = {0};
  if (plan->kind == SV_PLAN_CLOSURE) {
    search.has_reading = look_for(planner, &search, SV_NAME_OF_TYPE, plan->closure.types);
  }
  for (size_t i = 0; i < plan->atoms.count; ++i) {
    SvAtom*          atom      = &plan->atoms.items[i];
    const SvTextList key       = {.items = &atom->key, .count = atom->key.length > 0};
    const SvNameKind kind      = sv_is_about_edge(atom) ? SV_NAME_OF_TYPE : SV_NAME_OF_LABEL;
    const bool       has_names = look_for(planner, &search, kind, atom->names);
    const bool       has_key   = look_for(planner, &search, SV_NAME_OF_KEY, key);
    search.has_reading |= has_names && has_key;
  }
  for (size_t kind = 0; kind < SV_NAME_KINDS && !search.has_reading; ++kind) {
    for (size_t i = 0; i < search.missing[kind].count; ++i) {
      SV_APPEND(planner->arena, &planner->remarks.missing[kind], search.missing[kind].items[i]);
    }
  }
  return plan;
}

SvPlan* sv_note_missing_names(SvPlanner* planner, SvPlan* plan) {
  return sv_known(&planner->facts) ? sv_rewrite_plan(planner, plan, note) : plan;
}
