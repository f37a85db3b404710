// neosemantics stores a resource as a `Resource` node with a `uri`. It shortens other IRIs to names
// like `ns0__name` and records the prefixes on a `_NsPrefDef` node, or keeps them whole.
#include "view/init_draft.h"

#include "lpg2rdf/write.h"
#include "rdf/iri.h"

bool sv_is_neosemantics(const SvSchemaNames* names) {
  return sv_text_list_has(&names->labels, SV_TEXT("Resource")) &&
         sv_text_list_has(&names->keys, SV_TEXT("uri")) &&
         (sv_text_list_has(&names->labels, SV_TEXT("_NsPrefDef")) ||
          sv_text_list_has(&names->labels, SV_TEXT("_GraphConfig")));
}

/// Whether nodes with `label` hold the settings of neosemantics.
static bool is_setting(SvText label) {
  static const char* const labels[] = {"_GraphConfig", "_MapDef", "_MapNs", "_NsPrefDef",
                                       "_n10sValidatorConfig"};
  for (size_t i = 0; i < SV_COUNT(labels); ++i) {
    if (sv_text_is(label, labels[i])) {
      return true;
    }
  }
  return false;
}

static SvSchemaNames names_of_data(const SvDraft* draft) {
  SvSchemaNames names = {0};
  for (size_t i = 0; i < draft->names.labels.count; ++i) {
    const SvText label = draft->names.labels.items[i];
    if (!is_setting(label) && !sv_text_is(label, "Resource")) {
      SV_APPEND(draft->arena, &names.labels, label);
    }
  }
  for (size_t i = 0; i < draft->names.types.count; ++i) {
    const SvText type = draft->names.types.items[i];
    if (!sv_text_is(type, "_IN")) { // From a `_MapDef` to its `_MapNs`
      SV_APPEND(draft->arena, &names.types, type);
    }
  }
  for (size_t i = 0; i < draft->uses.count; ++i) {
    const SvKeyUse* use = &draft->uses.items[i];
    if (!(use->owners.count && is_setting(use->owners.items[0])) && !sv_text_is(use->key, "uri") &&
        !sv_text_list_has(&names.keys, use->key)) {
      SV_APPEND(draft->arena, &names.keys, use->key);
    }
  }
  return names;
}

/// The rule that undoes the shortening of `name`. Its prefix is empty if `name` is not shortened.
static SvNameRule expansion(const SvDraft* draft, SvText name) {
  SvNameRule rule = {.kind = SV_NAME_PREFIXED};
  for (size_t i = 0; i < draft->namespaces.count; ++i) {
    const SvPrefix* known = &draft->namespaces.items[i];
    const SvText    start = sv_arena_concat(draft->arena, known->name, SV_TEXT("__"));
    if (sv_text_starts_with(name, start) && sv_iri_is_valid(known->iri)) {
      rule.strip  = start;
      rule.prefix = known->iri;
    }
  }
  return rule;
}

static SvNameMapping restore(const SvDraft* draft, SvTextList names, const SvNameRule* otherwise) {
  SvArena*      arena      = draft->arena;
  SvNameMapping rules      = {0};
  SvNameMapping expansions = {0};
  for (size_t i = 0; i < names.count; ++i) {
    const SvText     name = names.items[i];
    const SvNameRule rule = expansion(draft, name);
    const SvText iri = sv_arena_concat(arena, rule.prefix, sv_text_from(name, rule.strip.length));
    if (rule.prefix.length && !sv_name_rule(&expansions, name)) {
      SV_APPEND(arena, &expansions, rule);
    }
    // A name needs a rule of its own if it is not shortened, or if making it IRI-safe changes it.
    const SvTerm* expanded = sv_name_to_term(&expansions, name, arena);
    const SvTerm* wanted   = sv_iri_is_valid(iri) ? sv_term_new(arena, sv_iri(iri))
                             : expanded           ? expanded
                                                  : sv_name_rule_term(otherwise, name, arena);
    if (!sv_term_equals(expanded, wanted)) {
      SV_APPEND(arena, &rules, (SvNameRule){.kind = SV_NAME_FIXED, .name = name, .term = wanted});
    }
  }
  for (size_t i = 0; i < expansions.count; ++i) {
    SV_APPEND(arena, &rules, expansions.items[i]);
  }
  return rules;
}

void sv_draft_restore_iris(SvDraft* draft) {
  SvConfig* config = &draft->config;
  for (size_t i = 0; i < draft->namespaces.count; ++i) {
    sv_offer_prefix(&config->prefixes, draft->namespaces.items[i], draft->arena);
  }
  SV_APPEND(draft->arena, &config->nodes.keyed,
            (SvKeyRule){.label = SV_TEXT("Resource"), .key = SV_TEXT("uri")});
  draft->names           = names_of_data(draft);
  config->labels         = restore(draft, draft->names.labels, config->labels.items);
  config->edge_labels    = restore(draft, draft->names.types, config->edge_labels.items);
  config->property_names = restore(draft, draft->names.keys, config->property_names.items);
}
