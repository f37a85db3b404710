#include "cypher/emit/nodes.h"

#include "cypher/emit/properties.h"
#include "cypher/plan/node_keys.h"
#include "neo4j/quote.h"

const SvCypher* sv_one_of(SvEmitter* e, const SvCypher* value, SvValueList values) {
  SvArena* arena = e->arena;
  if (!values.count) {
    return sv_cypher_false;
  }
  for (size_t i = 0; i < values.count; ++i) {
    e->number_tests +=
        values.items[i].type == SV_VALUE_INTEGER || values.items[i].type == SV_VALUE_FLOAT;
  }
  if (values.count == 1) {
    return SV_TEST(arena, "@0 = %1", value, sv_cypher_parameter(arena, values.items[0]));
  }
  return SV_TEST(arena, "@0 IN %1", value,
                 sv_cypher_parameter(arena, sv_list_value(values.items, values.count)));
}

const SvCypher* sv_has_label(SvEmitter* e, const SvCypher* node, SvTextList labels) {
  SvTextList possible = {0};
  for (size_t i = 0; i < labels.count; ++i) {
    if (sv_cypher_is_name(labels.items[i]) && !sv_text_list_has(&possible, labels.items[i])) {
      SV_APPEND(e->arena, &possible, labels.items[i]);
    }
  }
  return possible.count ? SV_TEST(e->arena, "%0", sv_with_names(e->arena, node, possible, "|"))
                        : sv_cypher_false;
}

static const SvCypher* key_of(SvEmitter* e, const SvKeyRule* rule, SvNode node) {
  return sv_property(e, node.variable, rule->key).stored;
}

static SvTextList label_of(const SvKeyRule* rule) {
  return (SvTextList){.items = (SvText*)&rule->label, .count = 1};
}

/// Neo4j would answer the negation of `n.k IS :: STRING NOT NULL` from an index on the key, and so
/// miss the nodes that lack it. It leaves a coalesce() alone.
static const SvCypher* has_usable_key(SvEmitter* e, const SvKeyRule* rule, SvNode node) {
  const SvCypher* key = key_of(e, rule, node);
  return rule->prefix.length ? SV_TEST(e->arena, "coalesce(%0, false) IS :: STRING | INTEGER", key)
                             : SV_CYPHER(e->arena, "coalesce(%0 =~ %1, false)", key,
                                         sv_cypher_string(e->arena, SV_TEXT(SV_IRI_PATTERN)));
}

static bool use_same_key(const SvKeyRule* a, const SvKeyRule* b) {
  return sv_text_equals(a->key, b->key) && !a->prefix.length == !b->prefix.length;
}

/// The two conditions under which a rule applies, without what is known of the node.
typedef struct {
  const SvCypher* has_label; ///< False if the rule never applies
  const SvCypher* has_key;
} Applies;

/// Tests for `rule`, and takes from the node's groups those in which it applies to every node.
static Applies try_rule(SvEmitter* e, const SvKeyRule* rule, SvNode* node) {
  SvArena*        arena   = e->arena;
  const SvSurvey* known   = e->known;
  Applies         applies = {sv_has_label(e, node->variable, label_of(rule)),
                             has_usable_key(e, rule, *node)};
  if (!known) {
    return applies;
  }
  const SvGroups* labelled = sv_groups_with_label(known, label_of(rule), arena);
  const SvGroups* always   = sv_rule_always_applies(known, rule, arena);
  if (sv_groups_are_none(
          sv_groups_and(node->groups, sv_rule_may_apply(known, rule, arena), arena))) {
    return (Applies){sv_cypher_false, sv_cypher_true};
  }
  if (sv_groups_within(known, node->groups, labelled)) {
    applies.has_label = sv_cypher_true;
  }
  if (sv_groups_within(known, sv_groups_and(node->groups, labelled, arena), always)) {
    applies.has_key = sv_cypher_true;
  }
  node->groups = sv_groups_without(known, node->groups, always, arena);
  return applies;
}

static const SvCypher* both(SvEmitter* e, Applies applies) {
  return sv_cypher_and(e->arena, applies.has_label, applies.has_key);
}

/// Whether one of the first `count` key rules applies to `node`. Those that use the key of
/// `usable`, if that is not NULL, need only their labels.
static const SvCypher* is_keyed(SvEmitter* e, SvNode node, size_t count, const SvKeyRule* usable) {
  const SvCypher* any    = sv_cypher_false;
  SvTextList      labels = {0};
  for (size_t i = 0; i < count; ++i) {
    const SvKeyRule* rule    = &e->config->nodes.keyed.items[i];
    const Applies    applies = try_rule(e, rule, &node);
    if (applies.has_label != sv_cypher_false &&
        (applies.has_key == sv_cypher_true || (usable && use_same_key(rule, usable)))) {
      if (applies.has_label == sv_cypher_true) {
        return sv_cypher_true;
      }
      SV_APPEND(e->arena, &labels, rule->label);
    } else {
      any = sv_cypher_or(e->arena, any, both(e, applies));
    }
  }
  return sv_cypher_or(e->arena, sv_has_label(e, node.variable, labels), any);
}

static const SvCypher* rule_number(SvEmitter* e, size_t index) {
  return SV_CYPHER(e->arena, "'%0 '", sv_cypher_count(e->arena, index));
}

/// Without a survey. Neighbouring rules that use one key share their test of it.
static const SvCypher* any_reference(SvEmitter* e, SvNode node) {
  SvArena*         arena   = e->arena;
  const SvKeyRule* rules   = e->config->nodes.keyed.items;
  const size_t     count   = e->config->nodes.keyed.count;
  SvCypherList     options = {0};
  for (size_t start = 0, end = 0; start < count; start = end) {
    SvChoice number = {0};
    SvChoice option = {0};
    for (; end < count && use_same_key(&rules[start], &rules[end]); ++end) {
      sv_choice_add(arena, &number, sv_has_label(e, node.variable, label_of(&rules[end])),
                    rule_number(e, end));
    }
    const SvCypher* key    = key_of(e, &rules[start], node);
    const SvCypher* usable = has_usable_key(e, &rules[start], node);
    if (end == start + 1) {
      usable =
          sv_cypher_and(arena, sv_has_label(e, node.variable, label_of(&rules[start])), usable);
    }
    sv_choice_add(arena, &option, usable,
                  SV_SUM(arena, "%0 + %1",
                         end == start + 1 ? rule_number(e, start) : sv_choice_end(arena, number),
                         key));
    SV_APPEND(arena, &options, sv_choice_end(arena, option));
  }
  SV_APPEND(arena, &options, SV_CYPHER(arena, "id(%0)", node.variable));
  return count ? SV_CYPHER(arena, "coalesce(%0)", sv_cypher_join(arena, ",\n    ", options))
               : options.items[0];
}

const SvCypher* sv_node_reference(SvEmitter* e, SvNode node) {
  SvArena* arena  = e->arena;
  SvChoice choice = {0};
  if (!e->known) {
    return any_reference(e, node);
  }
  for (size_t i = 0; i < e->config->nodes.keyed.count; ++i) {
    const SvKeyRule* rule = &e->config->nodes.keyed.items[i];
    sv_choice_add(arena, &choice, both(e, try_rule(e, rule, &node)),
                  SV_SUM(arena, "%0 + %1", rule_number(e, i), key_of(e, rule, node)));
  }
  sv_choice_add(arena, &choice, sv_cypher_true, SV_CYPHER(arena, "id(%0)", node.variable));
  return sv_choice_end(arena, choice);
}

/// Whether two IRIs from different rules differ within their prefixes, or all are whole keys.
static bool prefixes_decide(const SvNodeMapping* mapping) {
  for (size_t i = 0; i < mapping->keyed.count; ++i) {
    const SvText prefix = mapping->keyed.items[i].prefix;
    for (size_t k = 0; k <= mapping->keyed.count && prefix.length; ++k) {
      const bool   is_key = k < mapping->keyed.count;
      const SvText other  = is_key ? mapping->keyed.items[k].prefix : mapping->id_prefix;
      if ((is_key && !other.length) ||
          (other.length > prefix.length && sv_text_starts_with(other, prefix))) {
        return false;
      }
    }
  }
  return true;
}

/// The IRI that `rule` gives `node`, but not percent-encoded. NULL if that might sort otherwise.
static const SvCypher* orderly_iri(SvEmitter* e, const SvKeyRule* rule, SvNode node) {
  SvArena*        arena = e->arena;
  const SvCypher* key   = key_of(e, rule, node);
  if (!rule->prefix.length) {
    return key;
  }
  const SvCypher* iri = SV_SUM(arena, "%0 + %1", sv_cypher_string(arena, rule->prefix), key);
  const SvGroups* groups =
      sv_groups_and(node.groups, sv_rule_may_apply(e->known, rule, arena), arena);
  if (e->known && !(sv_node_values(e->known, groups, rule->key).traits & SV_TRAIT_ENCODED)) {
    return iri;
  }
  if (!sv_may_doubt(e, SV_DOUBT_KEY_ORDER)) {
    return NULL;
  }
  return SV_CYPHER(arena, "CASE WHEN coalesce(%0 =~ %1, true) THEN %2 ELSE %3 END", key,
                   sv_cypher_string(arena, SV_TEXT(SV_ORDERLY_KEY_PATTERN)), iri,
                   sv_give_up(e, SV_DOUBT_KEY_ORDER));
}

const SvCypher* sv_node_order(SvEmitter* e, SvNode node) {
  SvArena*             arena   = e->arena;
  const SvNodeMapping* mapping = &e->config->nodes;
  SvChoice             choice  = {0};
  if (!prefixes_decide(mapping)) {
    return NULL;
  }
  for (size_t i = 0; i < mapping->keyed.count; ++i) {
    const SvCypher* iri = orderly_iri(e, &mapping->keyed.items[i], node);
    if (!iri) {
      return NULL;
    }
    sv_choice_add(arena, &choice, both(e, try_rule(e, &mapping->keyed.items[i], &node)), iri);
  }
  // A blank node has no prefix, and its digits come before the letter that starts an IRI.
  sv_choice_add(
      arena, &choice, sv_cypher_true,
      SV_SUM(arena, "%0 + id(%1)", sv_cypher_string(arena, mapping->id_prefix), node.variable));
  return sv_choice_end(arena, choice);
}

/// The keys under `rule` that give one of `terms`, and whose type a node in `groups` may have.
static SvValueList keys_among(const SvEmitter* e, const SvKeyRule* rule, const SvGroups* groups,
                              SvTermList terms) {
  const unsigned types = e->known ? sv_node_values(e->known, groups, rule->key).types : ~0U;
  SvValueList    keys  = {0};
  for (size_t i = 0; i < terms.count; ++i) {
    const SvValueList found = sv_term_to_node_keys(rule, terms.items[i], e->arena);
    for (size_t k = 0; k < found.count; ++k) {
      if (types & (1U << found.items[k].type)) {
        SV_APPEND(e->arena, &keys, found.items[k]);
      }
    }
  }
  return keys;
}

static const SvCypher* has_key_among(SvEmitter* e, SvNode node, size_t index, SvTermList terms) {
  SvArena*         arena    = e->arena;
  const SvKeyRule* rule     = &e->config->nodes.keyed.items[index];
  const SvGroups*  labelled = sv_groups_with_label(e->known, label_of(rule), arena);
  node.groups               = sv_groups_and(node.groups, labelled, arena);
  const SvValueList keys    = keys_among(e, rule, node.groups, terms);
  if (!keys.count) {
    return sv_cypher_false;
  }
  const SvProperty key    = sv_property(e, node.variable, rule->key);
  const size_t     before = e->number_tests;
  const SvCypher*  test   = sv_one_of(e, key.indexed, keys);
  // A key that is equal to one of those is usable, unless it is a float beside an integer.
  const bool may_be_float =
      !e->known || sv_node_values(e->known, node.groups, rule->key).types & (1U << SV_VALUE_FLOAT);
  if (may_be_float && e->number_tests > before) {
    sv_note_seek(e, key, before);
    test = sv_cypher_and(arena, test, has_usable_key(e, rule, node));
  } else if (!e->known || !sv_groups_within(e->known, node.groups,
                                            sv_rule_always_applies(e->known, rule, arena))) {
    // The test may be negated, so it must be false, and not null, for a node without the key.
    test = sv_cypher_and(arena, test, SV_TEST(arena, SV_CYPHER_EXISTS, key.indexed));
  }
  if (!sv_text_list_has(&node.labels, rule->label)) {
    test = sv_cypher_and(arena, sv_has_label(e, node.variable, label_of(rule)), test);
  }
  return sv_cypher_and(arena, test, sv_cypher_not(arena, is_keyed(e, node, index, rule)));
}

static SvValueList ids_among(const SvEmitter* e, SvTermList terms) {
  SvValueList ids = {0};
  for (size_t i = 0; i < terms.count; ++i) {
    int64_t id = 0;
    if (sv_term_to_node_id(&e->config->nodes, terms.items[i], &id)) {
      SV_APPEND(e->arena, &ids, sv_integer_value(id));
    }
  }
  return ids;
}

const SvCypher* sv_node_among(SvEmitter* e, SvNode node, SvTermList terms) {
  SvArena*        arena = e->arena;
  const size_t    count = e->config->nodes.keyed.count;
  const SvCypher* any   = sv_cypher_and(
        arena, sv_one_of(e, SV_CYPHER(arena, "id(%0)", node.variable), ids_among(e, terms)),
        sv_cypher_not(arena, is_keyed(e, node, count, NULL)));
  for (size_t i = 0; i < count; ++i) {
    any = sv_cypher_or(arena, any, has_key_among(e, node, i, terms));
  }
  return any;
}

const SvCypher* sv_require_node(SvEmitter* e, SvNode node, SvTermList terms) {
  const SvTextList uncached = e->uncached;
  const SvCypher*  test     = sv_node_among(e, node, terms);
  size_t           ways     = ids_among(e, terms).count > 0;
  for (size_t i = 0; i < e->config->nodes.keyed.count; ++i) {
    ways += keys_among(e, &e->config->nodes.keyed.items[i], NULL, terms).count > 0;
  }
  // A node that passes the only test has the very key that was sought, so the index is right.
  e->uncached = ways == 1 ? uncached : e->uncached;
  return test;
}

SvTextList sv_label_of_terms(const SvEmitter* e, SvTermList terms) {
  SvTextList label = {0};
  for (size_t i = 0; i < e->config->nodes.keyed.count; ++i) {
    const SvKeyRule* rule = &e->config->nodes.keyed.items[i];
    if (keys_among(e, rule, NULL, terms).count) {
      if (label.count && !sv_text_list_has(&label, rule->label)) {
        return (SvTextList){0};
      }
      label = label_of(rule);
    }
  }
  return ids_among(e, terms).count ? (SvTextList){0} : label;
}

void sv_match_node(SvEmitter* e, SvBlock* block, const SvCypher* variable, SvTermList terms,
                   bool is_optional) {
  const SvNode    node = {variable, .labels = sv_label_of_terms(e, terms)};
  const SvCypher* match =
      SV_CYPHER(e->arena, "MATCH (%0)", sv_with_names(e->arena, variable, node.labels, "&"));
  sv_block_add_filterable(block, is_optional ? SV_CYPHER(e->arena, "OPTIONAL %0", match) : match);
  sv_block_filter(block, sv_require_node(e, node, terms));
}

struct SvFoundConstant {
  const SvFoundConstant* earlier;
  const SvTerm*          term;
  SvNode                 node;
};

void sv_note_constant(SvEmitter* e, const SvTerm* term, SvNode node) {
  SvFoundConstant* found = SV_NEW(e->arena, SvFoundConstant);
  *found                 = (SvFoundConstant){e->constants, term, node};
  e->constants           = found;
}

const SvNode* sv_found_constant(const SvEmitter* e, const SvBlock* block, const SvTerm* term) {
  for (const SvFoundConstant* found = e->constants; found; found = found->earlier) {
    if (sv_term_equals(found->term, term) && sv_block_sees(block, found->node.variable)) {
      return &found->node;
    }
  }
  return NULL;
}

const SvCypher* sv_node_is_iri(SvEmitter* e, SvNode node) {
  const SvNodeMapping* mapping = &e->config->nodes;
  return mapping->id_prefix.length ? sv_cypher_true : is_keyed(e, node, mapping->keyed.count, NULL);
}

const SvCypher* sv_with_names(SvArena* arena, const SvCypher* variable, SvTextList names,
                              const char* separator) {
  SvCypherList quoted = {0};
  for (size_t i = 0; i < names.count; ++i) {
    SV_APPEND(arena, &quoted, sv_cypher_name(arena, names.items[i]));
  }
  return names.count ? SV_CYPHER(arena, "%0:%1", variable, sv_cypher_join(arena, separator, quoted))
                     : variable;
}
