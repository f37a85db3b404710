#include "cypher/plan/node_keys.h"

static unsigned usable_types(const SvKeyRule* rule) {
  return 1U << SV_VALUE_STRING | (rule->prefix.length ? 1U << SV_VALUE_INTEGER : 0);
}

static const SvKeySurvey* key_in(const SvNodeGroup* group, const SvKeyRule* rule) {
  return sv_text_list_has(&group->labels, rule->label) ? sv_survey_key(&group->keys, rule->key)
                                                       : NULL;
}

static bool may_apply(const SvNodeGroup* group, const void* rule) {
  const SvKeySurvey* key = key_in(group, rule);
  return key && key->types & usable_types(rule);
}

static bool always_applies(const SvNodeGroup* group, const void* context) {
  const SvKeyRule*   rule     = context;
  const SvKeySurvey* key      = key_in(group, rule);
  const unsigned     unusable = SV_TRAIT_LIST | (rule->prefix.length ? 0 : SV_TRAIT_NO_IRI);
  return key && key->owners == group->count && !(key->types & ~usable_types(rule)) &&
         !(key->traits & unusable);
}

const SvGroups* sv_rule_may_apply(const SvSurvey* survey, const SvKeyRule* rule, SvArena* arena) {
  return sv_groups_where(survey, may_apply, rule, arena);
}

const SvGroups* sv_rule_always_applies(const SvSurvey* survey, const SvKeyRule* rule,
                                       SvArena* arena) {
  return sv_groups_where(survey, always_applies, rule, arena);
}

const SvGroups* sv_groups_of_term(const SvSurvey* survey, const SvNodeMapping* mapping,
                                  const SvTerm* term, SvArena* arena) {
  if (!survey) {
    return NULL;
  }
  const SvGroups* unnamed = NULL; // Those with nodes that no rule so far has taken
  const SvGroups* found   = sv_groups_without(survey, NULL, NULL, arena);
  for (size_t i = 0; i < mapping->keyed.count; ++i) {
    const SvKeyRule* rule = &mapping->keyed.items[i];
    if (sv_term_to_node_keys(rule, term, arena).count) {
      const SvGroups* named = sv_groups_and(unnamed, sv_rule_may_apply(survey, rule, arena), arena);
      found                 = sv_groups_or(found, named, arena);
    }
    unnamed =
        sv_groups_without(survey, unnamed, sv_rule_always_applies(survey, rule, arena), arena);
  }
  int64_t id = 0;
  return sv_term_to_node_id(mapping, term, &id) ? sv_groups_or(found, unnamed, arena) : found;
}
