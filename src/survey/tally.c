#include "survey/tally.h"

#include "survey/order.h"
#include "survey/traits.h"
#include "util/table.h"

/// The nodes with one set of labels, or the edges of one type.
typedef struct Group Group;

typedef struct {
  const Group* edges;
  const Group* source;
  const Group* target;
  uint64_t     count;
} Ends;

struct Group {
  SvTextList           names; ///< The labels in order, or the type
  uint64_t             hash;
  uint64_t             count;
  SvTable              keys_by_name;
  SV_LIST(SvKeyTally*) keys;
  SV_LIST(Ends*)       ends;
  bool                 has_parallels;
  bool                 has_loops;
  size_t               index; ///< In the finished survey
};

typedef struct {
  SvTable         by_names;
  SV_LIST(Group*) list;
} Groups;

struct SvTally {
  SvArena* arena;
  SvArena* scratch;
  Groups   nodes;
  Groups   edges;
  SvTable  ends;
  size_t   key_count;
  size_t   name_bytes;
  bool     has_strays; ///< Edges were left out, since their ends or their type were not known
};

SvTally* sv_tally_new(SvArena* arena) {
  SvTally* tally = SV_NEW(arena, SvTally);
  tally->arena   = arena;
  tally->scratch = sv_arena_child(arena);
  sv_table_free_with(&tally->nodes.by_names, arena);
  sv_table_free_with(&tally->edges.by_names, arena);
  sv_table_free_with(&tally->ends, arena);
  return tally;
}

static bool is_within(size_t count, size_t limit, const char* what, SvError* error) {
  return count <= limit ||
         SV_FAIL(error, SV_OVER_BUDGET, "the database has more than %zu %s, too many for a survey",
                 limit, what);
}

static bool keep_name(SvTally* tally, SvText name, SvText* kept, SvError* error) {
  *kept = sv_arena_copy(tally->arena, name);
  tally->name_bytes += name.length;
  return is_within(tally->name_bytes, SV_SURVEY_MAX_NAMES, "bytes of names", error);
}

// Groups

static int compare_texts(const void* a, const void* b) {
  return sv_text_compare(*(const SvText*)a, *(const SvText*)b);
}

static SvTextList sorted_names(const SvValue* strings, SvArena* arena) {
  SvTextList names = {0};
  for (size_t i = 0; i < strings->count; ++i) {
    SV_APPEND(arena, &names, strings->items[i].text);
  }
  SV_LIST_SORT(&names, compare_texts);
  return names;
}

static uint64_t hash_names(SvTextList names) {
  uint64_t hash = 0;
  for (size_t i = 0; i < names.count; ++i) {
    hash = sv_hash_mix(hash, sv_text_hash(names.items[i]));
  }
  return hash;
}

static bool has_names(const void* group, const void* names) {
  return sv_names_compare(&((const Group*)group)->names, names) == 0;
}

static Group* find_group(const Groups* groups, SvTextList names) {
  return sv_table_find(&groups->by_names, hash_names(names), has_names, &names);
}

static Group* find_or_add_group(SvTally* tally, Groups* groups, SvTextList names, SvError* error) {
  Group* group = find_group(groups, names);
  if (group) {
    return group;
  }
  if (!is_within(groups->list.count + 1, SV_SURVEY_MAX_GROUPS,
                 groups == &tally->nodes ? "sets of labels" : "edge types", error)) {
    return NULL;
  }
  group       = SV_NEW(tally->arena, Group);
  group->hash = hash_names(names);
  for (size_t i = 0; i < names.count; ++i) {
    SvText name;
    if (!keep_name(tally, names.items[i], &name, error)) {
      return NULL;
    }
    SV_APPEND(tally->arena, &group->names, name);
  }
  sv_table_free_with(&group->keys_by_name, tally->arena);
  sv_table_add(&groups->by_names, group->hash, group);
  SV_APPEND(tally->arena, &groups->list, group);
  return group;
}

// Properties

static bool has_key(const void* key, const void* name) {
  return sv_text_equals(((const SvKeyTally*)key)->survey.key, *(const SvText*)name);
}

static SvKeyTally* find_or_add_key(SvTally* tally, Group* group, SvText name, SvError* error) {
  const uint64_t hash = sv_text_hash(name);
  SvKeyTally*    key  = sv_table_find(&group->keys_by_name, hash, has_key, &name);
  if (key) {
    return key;
  }
  key = SV_NEW(tally->arena, SvKeyTally);
  if (!keep_name(tally, name, &key->survey.key, error) ||
      !is_within(++tally->key_count, SV_SURVEY_MAX_KEYS,
                 "pairs of a key and a set of labels or an edge type", error)) {
    return NULL;
  }
  sv_table_add(&group->keys_by_name, hash, key);
  SV_APPEND(tally->arena, &group->keys, key);
  return key;
}

static bool add_properties(SvTally* tally, Group* group, const SvValue* maps, SvError* error) {
  for (size_t i = 0; i < maps->count; ++i) {
    const SvValue* map = &maps->items[i];
    for (size_t k = 0; k < map->count; ++k) {
      SvKeyTally* key = find_or_add_key(tally, group, map->keys[k], error);
      if (!key) {
        return false;
      }
      sv_key_tally_add(key, &map->items[k], tally->scratch);
    }
  }
  return true;
}

bool sv_tally_nodes(SvTally* tally, const SvValue* labels, const SvValue* properties,
                    SvError* error) {
  if (!properties->count) {
    return true;
  }
  sv_arena_reset(tally->scratch);
  Group* group =
      find_or_add_group(tally, &tally->nodes, sorted_names(labels, tally->scratch), error);
  if (!group) {
    return false;
  }
  group->count += properties->count;
  return add_properties(tally, group, properties, error);
}

bool sv_tally_edge_properties(SvTally* tally, SvText type, const SvValue* properties,
                              SvError* error) {
  sv_arena_reset(tally->scratch);
  Group* group = find_group(&tally->edges, (SvTextList){&type, 1, 1});
  tally->has_strays |= !group;
  return !group || add_properties(tally, group, properties, error);
}

// Edges

static bool has_same_groups(const void* item, const void* key) {
  const Ends* a = item;
  const Ends* b = key;
  return a->edges == b->edges && a->source == b->source && a->target == b->target;
}

bool sv_tally_edges(SvTally* tally, SvEdgeBatch edges, SvError* error) {
  sv_arena_reset(tally->scratch);
  const Group* source =
      find_group(&tally->nodes, sorted_names(edges.source_labels, tally->scratch));
  const Group* target =
      find_group(&tally->nodes, sorted_names(edges.target_labels, tally->scratch));
  if (!source || !target || !edges.count) {
    tally->has_strays = true;
    return true;
  }
  Group* group = find_or_add_group(tally, &tally->edges, (SvTextList){&edges.type, 1, 1}, error);
  if (!group) {
    return false;
  }
  const Ends     sought = {group, source, target, 0};
  const uint64_t hash   = sv_hash_mix(sv_hash_mix(group->hash, source->hash), target->hash);
  Ends*          ends   = sv_table_find(&tally->ends, hash, has_same_groups, &sought);
  if (!ends) {
    ends  = SV_NEW(tally->arena, Ends);
    *ends = sought;
    sv_table_add(&tally->ends, hash, ends);
    SV_APPEND(tally->arena, &group->ends, ends);
  }
  ends->count += edges.count;
  group->count += edges.count;
  group->has_parallels |= edges.has_parallels;
  group->has_loops |= edges.has_loops;
  return is_within(tally->ends.count, SV_SURVEY_MAX_ENDS,
                   "combinations of an edge type and the labels at its ends", error);
}

// The survey

static int compare_groups(const void* a, const void* b) {
  return sv_names_compare(&(*(Group* const*)a)->names, &(*(Group* const*)b)->names);
}

static int compare_ends(const void* first, const void* second) {
  const SvEdgeEnds* a = first;
  const SvEdgeEnds* b = second;
  return a->source != b->source ? (a->source > b->source) - (a->source < b->source)
                                : (a->target > b->target) - (a->target < b->target);
}

static SvKeySurveyList finish_keys(SvTally* tally, const Group* group, SvArena* arena) {
  SvKeySurveyList keys = {0};
  for (size_t i = 0; i < group->keys.count; ++i) {
    SvKeySurvey key = sv_key_tally_result(group->keys.items[i]);
    key.key         = sv_arena_copy(arena, key.key);
    if (key.owners > group->count) { // Edges were made after they had been counted
      key.owners        = group->count;
      tally->has_strays = true;
    }
    SV_APPEND(arena, &keys, key);
  }
  SV_LIST_SORT(&keys, compare_texts); // An entry starts with its key
  return keys;
}

static SvNodeGroup finish_nodes(SvTally* tally, const Group* group, SvArena* arena) {
  SvNodeGroup nodes = {.count = group->count, .keys = finish_keys(tally, group, arena)};
  for (size_t i = 0; i < group->names.count; ++i) {
    SV_APPEND(arena, &nodes.labels, sv_arena_copy(arena, group->names.items[i]));
  }
  return nodes;
}

static SvEdgeGroup finish_edges(SvTally* tally, const Group* group, SvArena* arena) {
  SvEdgeGroup edges = {.type          = sv_arena_copy(arena, group->names.items[0]),
                       .count         = group->count,
                       .keys          = finish_keys(tally, group, arena),
                       .has_parallels = group->has_parallels,
                       .has_loops     = group->has_loops};
  for (size_t i = 0; i < group->ends.count; ++i) {
    const Ends* ends = group->ends.items[i];
    SV_APPEND(arena, &edges.ends,
              (SvEdgeEnds){ends->source->index, ends->target->index, ends->count});
  }
  SV_LIST_SORT(&edges.ends, compare_ends);
  return edges;
}

SvSurvey* sv_tally_finish(SvTally* tally, SvMark mark, SvArena* arena) {
  SvSurvey* survey = SV_NEW(arena, SvSurvey);
  SV_LIST_SORT(&tally->nodes.list, compare_groups);
  SV_LIST_SORT(&tally->edges.list, compare_groups);
  for (size_t i = 0; i < tally->nodes.list.count; ++i) {
    Group* group = tally->nodes.list.items[i];
    group->index = i;
    survey->mark.nodes += group->count;
    SV_APPEND(arena, &survey->groups, finish_nodes(tally, group, arena));
  }
  for (size_t i = 0; i < tally->edges.list.count; ++i) {
    const Group* group = tally->edges.list.items[i];
    survey->mark.edges += group->count;
    SV_APPEND(arena, &survey->types, finish_edges(tally, group, arena));
  }
  if (!tally->has_strays && survey->mark.nodes == mark.nodes && survey->mark.edges == mark.edges) {
    survey->mark.bookmark = sv_arena_copy(arena, mark.bookmark);
  }
  return survey;
}
