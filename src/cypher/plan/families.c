#include "cypher/plan/families.h"

#include "cypher/plan/iri_key.h"

bool sv_gives_literal(const SvNameRule* rule) {
  return rule->kind == SV_NAME_LITERAL ||
         (rule->kind == SV_NAME_FIXED && rule->term->kind == SV_TERM_LITERAL);
}

bool sv_family_has(SvNameFamily family, const SvNameRule* rule) {
  const SvNameRule* example = family.example;
  return sv_gives_literal(rule) == sv_gives_literal(example) &&
         rule->form.kind == example->form.kind && sv_text_equals(rule->form.tag, example->form.tag);
}

static SvNameFamily family_of(const SvNameMapping* mapping, const SvNameRule* rule) {
  SvNameFamily family = {mapping, mapping->items};
  while (!sv_family_has(family, rule)) {
    ++family.example;
  }
  return family;
}

SvNameFamilyList sv_name_families(const SvNameMapping* mapping, SvArena* arena) {
  SvNameFamilyList families = {0};
  for (size_t i = 0; i < mapping->count; ++i) {
    const SvNameFamily family = family_of(mapping, &mapping->items[i]);
    if (family.example == &mapping->items[i]) {
      SV_APPEND(arena, &families, family);
    }
  }
  return families;
}

SvNameFamily sv_name_family(const SvNameMapping* mapping, SvText name) {
  return family_of(mapping, sv_name_rule(mapping, name));
}

SvTermSet sv_family_terms(SvNameFamily family, SvArena* arena) {
  if (sv_gives_literal(family.example)) {
    return (SvTermSet){.kind = SV_SHAPE_VALUE, .types = SV_MAY_BE_STRING};
  }
  SvTermSet set = {.kind = SV_SHAPE_IRI};
  for (size_t i = 0; i < family.mapping->count; ++i) {
    const SvNameRule* rule = &family.mapping->items[i];
    if (sv_family_has(family, rule)) {
      const SvText head =
          sv_iri_head(rule->kind == SV_NAME_FIXED ? rule->term->text : rule->prefix);
      if (!sv_text_list_has(&set.heads, head)) {
        SV_APPEND(arena, &set.heads, head);
      }
    }
  }
  return set;
}

bool sv_covers_all(SvNameFamily family) {
  for (size_t i = 0; i < family.mapping->count; ++i) {
    const SvNameRule* rule = &family.mapping->items[i];
    if (!sv_family_has(family, rule) || rule->only_on.count) {
      return false;
    }
    if (rule->kind != SV_NAME_FIXED && !rule->regex && !rule->strip.length) {
      return true;
    }
  }
  return false;
}

/// Whether some name other than the one of the fixed `rule` has its term.
static bool shares_term(const SvNameMapping* mapping, const SvNameRule* rule) {
  SvArena      scratch = {0};
  const size_t count   = sv_term_to_names(mapping, rule->term, &scratch).count;
  sv_arena_free(&scratch);
  return count > 1;
}

bool sv_names_may_merge(SvNameFamily family) {
  size_t open_rules = 0;
  for (size_t i = 0; i < family.mapping->count; ++i) {
    const SvNameRule* rule = &family.mapping->items[i];
    if (sv_family_has(family, rule) &&
        (rule->kind == SV_NAME_FIXED ? shares_term(family.mapping, rule) : ++open_rules > 1)) {
      return true;
    }
  }
  return false;
}
