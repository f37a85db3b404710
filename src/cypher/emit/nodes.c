#include "cypher/emit/nodes.h"

#include "cypher/emit/assume.h"
#include "cypher/emit/properties.h"
#include "neo4j/quote.h"

const SvCypher* sv_one_of(SvEmitter* t, const SvCypher* value, SvValueList values) {
  SvArena* arena = t->arena;
  if (!values.count) {
    return sv_cypher_false;
  }
  for (size_t i = 0; i < values.count; ++i) {
    t->number_tests +=
        values.items[i].type == SV_VALUE_INTEGER || values.items[i].type == SV_VALUE_FLOAT;
  }
  if (values.count == 1) {
    return SV_TEST(arena, "@0 = %1", value, sv_cypher_parameter(arena, values.items[0]));
  }
  return SV_TEST(arena, "@0 IN %1", value,
                 sv_cypher_parameter(arena, sv_list_value(values.items, values.count)));
}

const SvCypher* sv_has_label(SvEmitter* t, const SvCypher* node, SvTextList labels) {
  const SvCypher* any = sv_cypher_false;
  for (size_t i = 0; i < labels.count; ++i) {
    if (sv_cypher_is_name(labels.items[i])) {
      const SvCypher* label = sv_cypher_name(t->arena, labels.items[i]);
      any                   = sv_cypher_or(t->arena, any, SV_TEST(t->arena, "%0:%1", node, label));
    }
  }
  return any;
}

static const SvCypher* key_of(SvEmitter* t, const SvKeyRule* rule, const SvCypher* node) {
  return sv_property(t, node, rule->key).stored;
}

/// Neo4j would answer the negation of `n.k IS :: STRING NOT NULL` from an index on the key, and so
/// miss the nodes that lack it. It leaves a coalesce() alone.
static const SvCypher* rule_applies(SvEmitter* t, const SvKeyRule* rule, const SvCypher* node) {
  SvArena*        arena  = t->arena;
  const SvCypher* key    = key_of(t, rule, node);
  const SvCypher* usable = rule->prefix.length
                               ? SV_TEST(arena, "coalesce(%0, false) IS :: STRING | INTEGER", key)
                               : SV_CYPHER(arena, "coalesce(%0 =~ %1, false)", key,
                                           sv_cypher_string(arena, SV_TEXT(SV_IRI_PATTERN)));
  return sv_cypher_and(arena, SV_TEST(arena, "@0:%1", node, sv_cypher_name(arena, rule->label)),
                       usable);
}

/// Whether one of the first `count` key rules applies to `node`.
static const SvCypher* is_keyed(SvEmitter* t, const SvCypher* node, size_t count) {
  const SvCypher* any = sv_cypher_false;
  for (size_t i = 0; i < count; ++i) {
    any = sv_cypher_or(t->arena, any, rule_applies(t, &t->config->nodes.keyed.items[i], node));
  }
  return any;
}

const SvCypher* sv_node_reference(SvEmitter* t, const SvCypher* node) {
  SvArena* arena  = t->arena;
  SvChoice choice = {0};
  for (size_t i = 0; i < t->config->nodes.keyed.count; ++i) {
    const SvKeyRule* rule = &t->config->nodes.keyed.items[i];
    sv_choice_add(arena, &choice, rule_applies(t, rule, node),
                  SV_SUM(arena, "'%0 ' + %1", sv_cypher_count(arena, i), key_of(t, rule, node)));
  }
  sv_choice_add(arena, &choice, sv_cypher_true, SV_CYPHER(arena, "id(%0)", node));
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

const SvCypher* sv_node_order(SvEmitter* t, const SvCypher* node) {
  // What is encoded starts with `%`, so only the characters below all unencoded ones keep their
  // place.
  static const SvText  keeps_order = SV_TEXT_INIT("[\\x00-.0-9A-Z_a-z~\\u00A0-\\uD7FF]*+");
  SvArena*             arena       = t->arena;
  const SvNodeMapping* mapping     = &t->config->nodes;
  SvChoice             choice      = {0};
  if (!prefixes_decide(mapping) || !sv_assume(t)) {
    return NULL;
  }
  for (size_t i = 0; i < mapping->keyed.count; ++i) {
    const SvKeyRule* rule = &mapping->keyed.items[i];
    const SvCypher*  iri  = key_of(t, rule, node);
    if (rule->prefix.length) {
      const SvCypher* keeps =
          SV_CYPHER(arena, "coalesce(%0 =~ %1, true)", iri, sv_cypher_string(arena, keeps_order));
      iri =
          sv_guard(t, keeps, SV_SUM(arena, "%0 + %1", sv_cypher_string(arena, rule->prefix), iri));
    }
    sv_choice_add(arena, &choice, rule_applies(t, rule, node), iri);
  }
  // A blank node has no prefix, and its digits come before the letter that starts an IRI.
  sv_choice_add(arena, &choice, sv_cypher_true,
                SV_SUM(arena, "%0 + id(%1)", sv_cypher_string(arena, mapping->id_prefix), node));
  return sv_choice_end(arena, choice);
}

static const SvCypher* has_key_among(SvEmitter* t, const SvCypher* node, size_t index,
                                     SvTermList terms) {
  SvArena*         arena = t->arena;
  const SvKeyRule* rule  = &t->config->nodes.keyed.items[index];
  SvValueList      keys  = {0};
  for (size_t i = 0; i < terms.count; ++i) {
    const SvValueList found = sv_term_to_node_keys(rule, terms.items[i], arena);
    for (size_t k = 0; k < found.count; ++k) {
      SV_APPEND(arena, &keys, found.items[k]);
    }
  }
  const SvProperty key    = sv_property(t, node, rule->key);
  const size_t     before = t->number_tests;
  const SvCypher*  seek   = sv_one_of(t, key.indexed, keys);
  sv_note_seek(t, key, before);
  const SvCypher* test = sv_cypher_and(arena, rule_applies(t, rule, node), seek);
  return sv_cypher_and(arena, test, sv_cypher_not(arena, is_keyed(t, node, index)));
}

const SvCypher* sv_node_among(SvEmitter* t, const SvCypher* node, SvTermList terms) {
  SvArena*             arena   = t->arena;
  const SvNodeMapping* mapping = &t->config->nodes;
  SvValueList          ids     = {0};
  for (size_t i = 0; i < terms.count; ++i) {
    int64_t id = 0;
    if (sv_term_to_node_id(mapping, terms.items[i], &id)) {
      SV_APPEND(arena, &ids, sv_integer_value(id));
    }
  }
  const SvCypher* any =
      sv_cypher_and(arena, sv_one_of(t, SV_CYPHER(arena, "id(%0)", node), ids),
                    sv_cypher_not(arena, is_keyed(t, node, mapping->keyed.count)));
  for (size_t i = 0; i < mapping->keyed.count; ++i) {
    any = sv_cypher_or(arena, any, has_key_among(t, node, i, terms));
  }
  return any;
}

const SvCypher* sv_node_is_iri(SvEmitter* t, const SvCypher* node) {
  const SvNodeMapping* mapping = &t->config->nodes;
  return mapping->id_prefix.length ? sv_cypher_true : is_keyed(t, node, mapping->keyed.count);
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
