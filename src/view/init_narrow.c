// Finds, for each key, a few labels and types that together take in everything that has it.
#include "view/init_draft.h"

static bool share_any(const SvTextList* a, const SvTextList* b) {
  for (size_t i = 0; i < a->count; ++i) {
    if (sv_text_list_has(b, a->items[i])) {
      return true;
    }
  }
  return false;
}

/// The owner of `uses[0]` that takes in most of the uses that `chosen` does not. Of equals, one
/// with an index wins, and then the first by name.
static SvText best_owner(const SvDraft* draft, const SvKeyUse* uses, size_t count,
                         const SvTextList* chosen) {
  SvText best       = {0};
  size_t best_score = 0;
  for (size_t i = 0; i < uses->owners.count; ++i) {
    const SvText owner = uses->owners.items[i];
    size_t       score = sv_key_is_used_by(&draft->indexed, uses->key, owner);
    for (const SvKeyUse* use = uses; use < uses + count; ++use) {
      score += sv_text_list_has(&use->owners, owner) && !share_any(&use->owners, chosen) ? 2 : 0;
    }
    if (score > best_score) {
      best       = owner;
      best_score = score;
    }
  }
  return best;
}

/// Owners that take in all `uses` of one key; none if a node without labels has it.
static SvTextList choose_owners(const SvDraft* draft, const SvKeyUse* uses, size_t count) {
  SvTextList chosen = {0};
  for (size_t i = 0; i < count; ++i) {
    if (!uses[i].owners.count) {
      return (SvTextList){0};
    }
    if (!share_any(&uses[i].owners, &chosen)) {
      const SvText owner = best_owner(draft, uses + i, count - i, &chosen);
      SV_APPEND(draft->arena, &chosen, owner);
    }
  }
  return chosen;
}

void sv_draft_narrow(SvDraft* draft) {
  const SvNameMapping wide  = draft->config.property_names;
  const SvKeyUseList  uses  = draft->uses;
  SvNameMapping       rules = {0};
  for (size_t start = 0, end = 0; start < uses.count; start = end) {
    const SvText key = uses.items[start].key;
    while (end < uses.count && sv_text_equals(uses.items[end].key, key)) {
      ++end;
    }
    const SvNameRule rule = {.kind    = SV_NAME_FIXED,
                             .name    = key,
                             .term    = sv_name_to_term(&wide, key, draft->arena),
                             .only_on = choose_owners(draft, uses.items + start, end - start)};
    if (rule.term && rule.only_on.count) {
      SV_APPEND(draft->arena, &rules, rule);
    }
  }
  for (size_t i = 0; i < wide.count; ++i) {
    if (wide.items[i].kind != SV_NAME_FIXED || !sv_name_rule(&rules, wide.items[i].name)) {
      SV_APPEND(draft->arena, &rules, wide.items[i]);
    }
  }
  draft->config.property_names = rules;
}
