// Reads off a survey what sv_schema_key_uses() would scan the graph for.
#include "survey/order.h"
#include "view/init_draft.h"

static int compare_uses(const void* first, const void* second) {
  const SvKeyUse* a     = first;
  const SvKeyUse* b     = second;
  const int       order = sv_text_compare(a->key, b->key);
  return order ? order : sv_names_compare(&a->owners, &b->owners);
}

static void add_uses(SvKeyUseList* uses, const SvKeySurveyList* keys, SvTextList owners,
                     SvArena* arena) {
  for (size_t i = 0; i < keys->count; ++i) {
    SV_APPEND(arena, uses, (SvKeyUse){keys->items[i].key, owners});
  }
}

SvKeyUseList sv_surveyed_key_uses(const SvSurvey* survey, SvArena* arena) {
  SvKeyUseList all = {0};
  for (size_t i = 0; i < survey->groups.count; ++i) {
    add_uses(&all, &survey->groups.items[i].keys, survey->groups.items[i].labels, arena);
  }
  for (size_t i = 0; i < survey->types.count; ++i) {
    SvTextList owners = {0};
    SV_APPEND(arena, &owners, survey->types.items[i].type);
    add_uses(&all, &survey->types.items[i].keys, owners, arena);
  }
  SV_LIST_SORT(&all, compare_uses);

  // A label and an edge type may have one name.
  SvKeyUseList uses = {0};
  for (size_t i = 0; i < all.count; ++i) {
    if (!i || compare_uses(&all.items[i - 1], &all.items[i]) != 0) {
      SV_APPEND(arena, &uses, all.items[i]);
    }
  }
  return uses;
}
