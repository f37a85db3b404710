#include "survey/zones.h"

/// Adds the keys that are in doubt to `names`, and says whether there were any.
static bool add_doubtful(SvValueList* names, const SvKeySurveyList* keys, SvArena* arena) {
  bool has_any = false;
  for (size_t i = 0; i < keys->count; ++i) {
    const SvKeySurvey* key = &keys->items[i];
    if (!(key->types & (1U << SV_VALUE_DATE_TIME)) || (key->traits & SV_TRAIT_OFFSET)) {
      continue;
    }
    const SvValue known = sv_list_value(names->items, names->count);
    if (!sv_value_has_string(&known, key->key)) {
      SV_APPEND(arena, names, sv_string_value(key->key));
    }
    has_any = true;
  }
  return has_any;
}

SvZoneSearch sv_zone_search(const SvSurvey* survey, SvArena* arena) {
  SvZoneSearch search = {0};
  for (size_t i = 0; i < survey->groups.count; ++i) {
    add_doubtful(&search.node_keys, &survey->groups.items[i].keys, arena);
  }
  for (size_t i = 0; i < survey->types.count; ++i) {
    const SvEdgeGroup* type = &survey->types.items[i];
    if (add_doubtful(&search.edge_keys, &type->keys, arena)) {
      SV_APPEND(arena, &search.types, sv_string_value(type->type));
    }
  }
  return search;
}

/// A name can be missing only if the database has changed, which its mark will show.
static void note_zone(const SvKeySurveyList* keys, SvText name) {
  const SvKeySurvey* key = sv_survey_key(keys, name);
  if (key) {
    keys->items[key - keys->items].traits |= SV_TRAIT_OFFSET;
  }
}

void sv_note_zone_of_nodes(SvSurvey* survey, const SvValue* labels, SvText key) {
  for (size_t i = 0; i < survey->groups.count; ++i) {
    const SvNodeGroup* group   = &survey->groups.items[i];
    bool               is_same = group->labels.count == labels->count;
    for (size_t k = 0; is_same && k < labels->count; ++k) {
      is_same = sv_value_has_string(labels, group->labels.items[k]);
    }
    if (is_same) {
      note_zone(&group->keys, key);
    }
  }
}

void sv_note_zone_of_edges(SvSurvey* survey, SvText type, SvText key) {
  const SvEdgeGroup* edges = sv_survey_type(survey, type);
  if (edges) {
    note_zone(&edges->keys, key);
  }
}
