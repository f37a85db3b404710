#include "survey/groups.h"

enum { WORD_BITS = 64 };

struct SvGroups {
  size_t   words;
  uint64_t bits[];
};

static SvGroups* new_set(size_t words, SvArena* arena) {
  SvGroups* set = sv_arena_allocate(arena, 1, sizeof(SvGroups) + words * sizeof(uint64_t));
  set->words    = words;
  return set;
}

static SvGroups* no_groups(const SvSurvey* survey, SvArena* arena) {
  return new_set((survey->groups.count + WORD_BITS - 1) / WORD_BITS, arena);
}

static void add(SvGroups* set, size_t group) {
  set->bits[group / WORD_BITS] |= (uint64_t)1 << (group % WORD_BITS);
}

bool sv_groups_has(const SvGroups* set, size_t group) {
  return !set || (set->bits[group / WORD_BITS] >> (group % WORD_BITS)) & 1U;
}

bool sv_groups_are_none(const SvGroups* set) {
  for (size_t i = 0; set && i < set->words; ++i) {
    if (set->bits[i]) {
      return false;
    }
  }
  return set != NULL;
}

bool sv_groups_within(const SvSurvey* survey, const SvGroups* part, const SvGroups* whole) {
  for (size_t i = 0; survey && i < survey->groups.count; ++i) {
    if (sv_groups_has(part, i) && !sv_groups_has(whole, i)) {
      return false;
    }
  }
  return survey != NULL;
}

const SvGroups* sv_groups_and(const SvGroups* a, const SvGroups* b, SvArena* arena) {
  if (!a || !b) {
    return a ? a : b;
  }
  size_t same = 0;
  while (same < a->words && !(a->bits[same] & ~b->bits[same])) {
    ++same;
  }
  if (same == a->words) {
    return a;
  }
  SvGroups* both = new_set(a->words, arena);
  for (size_t i = 0; i < a->words; ++i) {
    both->bits[i] = a->bits[i] & b->bits[i];
  }
  return both;
}

const SvGroups* sv_groups_or(const SvGroups* a, const SvGroups* b, SvArena* arena) {
  if (!a || !b) {
    return NULL;
  }
  SvGroups* either = new_set(a->words, arena);
  for (size_t i = 0; i < a->words; ++i) {
    either->bits[i] = a->bits[i] | b->bits[i];
  }
  return either;
}

const SvGroups* sv_groups_without(const SvSurvey* survey, const SvGroups* a, const SvGroups* b,
                                  SvArena* arena) {
  SvGroups* rest = survey ? no_groups(survey, arena) : NULL;
  for (size_t i = 0; rest && i < survey->groups.count; ++i) {
    if (sv_groups_has(a, i) && !sv_groups_has(b, i)) {
      add(rest, i);
    }
  }
  return rest;
}

const SvGroups* sv_groups_where(const SvSurvey* survey,
                                bool (*accepts)(const SvNodeGroup* group, const void* context),
                                const void* context, SvArena* arena) {
  SvGroups* set = survey ? no_groups(survey, arena) : NULL;
  for (size_t i = 0; set && i < survey->groups.count; ++i) {
    if (accepts(&survey->groups.items[i], context)) {
      add(set, i);
    }
  }
  return set;
}

static bool has_label(const SvNodeGroup* group, const void* labels) {
  for (size_t i = 0; i < group->labels.count; ++i) {
    if (sv_text_list_has(labels, group->labels.items[i])) {
      return true;
    }
  }
  return false;
}

const SvGroups* sv_groups_with_label(const SvSurvey* survey, SvTextList labels, SvArena* arena) {
  return sv_groups_where(survey, has_label, &labels, arena);
}

static bool has_key(const SvNodeGroup* group, const void* key) {
  return sv_survey_key(&group->keys, *(const SvText*)key) != NULL;
}

const SvGroups* sv_groups_with_key(const SvSurvey* survey, SvText key, SvArena* arena) {
  return sv_groups_where(survey, has_key, &key, arena);
}

uint64_t sv_groups_size(const SvSurvey* survey, const SvGroups* set) {
  uint64_t size = 0;
  for (size_t i = 0; survey && i < survey->groups.count; ++i) {
    size += sv_groups_has(set, i) ? survey->groups.items[i].count : 0;
  }
  return size;
}

// Edges

/// The group of edges at `index` among `types`, or among all if there is no type. NULL if the
/// database has no such edge.
static const SvEdgeGroup* type_at(const SvSurvey* survey, SvTextList types, size_t index) {
  return types.count ? sv_survey_type(survey, types.items[index]) : &survey->types.items[index];
}

static size_t type_count(const SvSurvey* survey, SvTextList types) {
  if (!survey) {
    return 0;
  }
  return types.count ? types.count : survey->types.count;
}

SvEdges sv_find_edges(const SvSurvey* survey, SvEdges wanted, bool both_ways, SvArena* arena) {
  if (!survey) {
    return wanted;
  }
  SvGroups* sources = no_groups(survey, arena);
  SvGroups* targets = no_groups(survey, arena);
  SvEdges   found   = {.sources = sources, .targets = targets};
  for (size_t i = 0; i < type_count(survey, wanted.types); ++i) {
    const SvEdgeGroup* type   = type_at(survey, wanted.types, i);
    const uint64_t     before = found.count;
    for (size_t k = 0; type && k < type->ends.count; ++k) {
      const SvEdgeEnds* ends     = &type->ends.items[k];
      const size_t      groups[] = {ends->source, ends->target};
      for (size_t from = 0; from <= both_ways; ++from) {
        if (sv_groups_has(wanted.sources, groups[from]) &&
            sv_groups_has(wanted.targets, groups[1 - from])) {
          add(sources, groups[from]);
          add(targets, groups[1 - from]);
          found.count += ends->count;
        }
      }
    }
    if (found.count > before) {
      SV_APPEND(arena, &found.types, type->type);
    }
  }
  return found;
}

uint64_t sv_edge_count(const SvSurvey* survey, SvTextList types) {
  uint64_t count = 0;
  for (size_t i = 0; i < type_count(survey, types); ++i) {
    const SvEdgeGroup* type = type_at(survey, types, i);
    count += type ? type->count : 0;
  }
  return count;
}

// Values

static void add_key(SvKeySurvey* all, const SvKeySurvey* one) {
  if (one) {
    all->owners += one->owners;
    all->values += one->values;
    all->distinct += one->distinct;
    all->types |= one->types;
    all->traits |= one->traits;
    all->magnitude = all->magnitude < one->magnitude ? one->magnitude : all->magnitude;
  }
}

static void add_keys(SvKeySurvey* all, const SvKeySurveyList* keys) {
  if (all->key.length) {
    add_key(all, sv_survey_key(keys, all->key));
  }
  for (size_t i = 0; !all->key.length && i < keys->count; ++i) {
    add_key(all, &keys->items[i]);
  }
}

SvKeySurvey sv_node_values(const SvSurvey* survey, const SvGroups* set, SvText key) {
  SvKeySurvey all = {.key = key};
  for (size_t i = 0; survey && i < survey->groups.count; ++i) {
    if (sv_groups_has(set, i)) {
      add_keys(&all, &survey->groups.items[i].keys);
    }
  }
  return all;
}

SvKeySurvey sv_edge_values(const SvSurvey* survey, SvTextList types, SvText key) {
  SvKeySurvey all = {.key = key};
  for (size_t i = 0; i < type_count(survey, types); ++i) {
    const SvEdgeGroup* type = type_at(survey, types, i);
    if (type) {
      add_keys(&all, &type->keys);
    }
  }
  return all;
}

bool sv_has_index(const SvSurvey* survey, bool on_edges, SvText owner, SvText key) {
  for (size_t i = 0; survey && i < survey->indexes.count; ++i) {
    const SvIndexSurvey* index = &survey->indexes.items[i];
    if (index->on_edges == on_edges && index->keys.count == 1 &&
        sv_text_equals(index->owner, owner) && sv_text_equals(index->keys.items[0], key)) {
      return true;
    }
  }
  return false;
}
