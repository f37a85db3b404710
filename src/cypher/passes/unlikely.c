// If edge labels and properties share a prefix, `:name` may be either, and a statement that covers
// both is many times slower. So it takes for granted that there are no edges of the type `name`,
// and begins by checking that, at no cost that grows with the graph.
#include "cypher/passes/passes.h"
#include "neo4j/quote.h"

static void assume_none(const SvPlanner* planner, SvTextList* absent, SvText name) {
  if (sv_cypher_is_name(name) && !sv_text_list_has(absent, name)) {
    SV_APPEND(planner->arena, absent, name);
  }
}

static const SvAtom* find_fact(SvAtomList atoms, SvFact fact) {
  for (size_t i = 0; i < atoms.count; ++i) {
    if (atoms.items[i].rule->fact == fact &&
        (atoms.items[i].key.length || atoms.items[i].names.count)) {
      return &atoms.items[i];
    }
  }
  return NULL;
}

/// Whether a rule picks out its names, as opposed to taking whatever comes.
static bool is_specific(const SvNameRule* rule) {
  return rule->kind == SV_NAME_FIXED || rule->regex || rule->only_on.count;
}

/// Whether `name` is written as Neo4j's convention has it for edge types.
static bool is_in_capitals(SvText name) {
  bool capitals = false;
  for (size_t i = name.length; i-- > 0 && !(i && name.data[i] == '_' && name.data[i - 1] == '_');) {
    if (name.data[i] >= 'a' && name.data[i] <= 'z') {
      return false;
    }
    capitals |= name.data[i] >= 'A' && name.data[i] <= 'Z';
  }
  return capitals;
}

static bool has_key(const SvSurvey* survey, SvText key) {
  return sv_node_values(survey, NULL, key).owners ||
         sv_edge_values(survey, (SvTextList){0}, key).owners;
}

/// Whether a name that may be the edge type `type` or the key `key` is likely only the former.
static bool is_likely_edge(const SvFacts* facts, SvText type, SvText key) {
  if (facts->survey) {
    return sv_survey_type(facts->survey, type) && !has_key(facts->survey, key);
  }
  const bool named_type = is_specific(sv_name_rule(&facts->config->edge_labels, type));
  const bool named_key  = is_specific(sv_name_rule(&facts->config->property_names, key));
  return named_type == named_key ? is_in_capitals(type) : named_type;
}

static SvAtomList without_keys(SvPlanner* planner, SvAtomList atoms) {
  SvAtomList kept = {0};
  for (size_t i = 0; i < atoms.count; ++i) {
    if (atoms.items[i].key.length) {
      assume_none(planner, &planner->absent_keys, atoms.items[i].key);
    } else {
      SV_APPEND(planner->arena, &kept, atoms.items[i]);
    }
  }
  return kept;
}

/// Whether there are likely no edges of `type`, to which `atom` is limited.
static bool is_likely_absent(const SvSurvey* survey, const SvAtom* atom, SvText type) {
  return survey ? !sv_survey_type(survey, type) : !atom->key.length || !is_in_capitals(type);
}

static SvAtomList without_types(SvPlanner* planner, SvAtomList atoms) {
  SvAtomList kept = {0};
  for (size_t i = 0; i < atoms.count; ++i) {
    const SvAtom*    atom  = &atoms.items[i];
    const SvTextList types = atom->key.length ? sv_only_on(planner, atom) : atom->names;
    bool             drop  = sv_is_about_edge(atom) && types.count;
    for (size_t k = 0; k < types.count && drop; ++k) {
      drop = is_likely_absent(planner->facts.survey, atom, types.items[k]);
    }
    for (size_t k = 0; k < types.count && drop; ++k) {
      assume_none(planner, &planner->absent_types, types.items[k]);
    }
    if (!drop) {
      SV_APPEND(planner->arena, &kept, *atom);
    }
  }
  return kept;
}

static SvPlan* drop_unlikely(SvPlanner* planner, SvPlan* plan) {
  const SvAtom* value = find_fact(plan->atoms, SV_FACT_NODE_VALUE);
  const SvAtom* edge  = find_fact(plan->atoms, SV_FACT_EDGE);
  if (plan->kind == SV_PLAN_CLOSURE) { // A step of a path is likely an edge
    plan->atoms = without_keys(planner, plan->atoms);
  } else if (plan->kind == SV_PLAN_CHOICE && value) {
    plan->atoms = edge && is_likely_edge(&planner->facts, edge->names.items[0], value->key)
                      ? without_keys(planner, plan->atoms)
                      : without_types(planner, plan->atoms);
  }
  return plan;
}

SvPlan* sv_drop_unlikely_readings(SvPlanner* planner, SvPlan* plan) {
  const bool may_drop = planner->facts.allowed & SV_DOUBT_NAMES && !sv_known(&planner->facts);
  return may_drop ? sv_rewrite_plan(planner, plan, drop_unlikely) : plan;
}
