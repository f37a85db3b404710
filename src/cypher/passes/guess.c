#include "cypher/guess.h"

#include "cypher/emit/nodes.h"
#include "neo4j/quote.h"

static void assume_none(SvEmitter* t, SvTextList* absent, SvText name) {
  if (sv_cypher_is_name(name) && !sv_text_list_has(absent, name)) {
    absent->capacity = 0; // A trial copy of the translator shares the list
    SV_APPEND(t->arena, absent, name);
    t->guessed = t->guessed ? t->guessed : SV_GUESS_NAMES;
  }
}

static const SvAtom* find_fact(SvAtomList atoms, SvFact fact) {
  for (size_t i = 0; i < atoms.count; ++i) {
    if (atoms.items[i].rule->fact == fact &&
        (atoms.items[i].key.length || atoms.items[i].names.count)) {
      return &atoms.items[i];
    }
  }
  return NULL;
}

/// Whether a rule picks out its names, as opposed to taking whatever comes.
static bool is_specific(const SvNameRule* rule) {
  return rule->kind == SV_NAME_FIXED || rule->regex || rule->only_on.count;
}

/// Whether `name` is written as Neo4j's convention has it for edge types.
static bool is_in_capitals(SvText name) {
  bool capitals = false;
  for (size_t i = name.length; i-- > 0 && !(i && name.data[i] == '_' && name.data[i - 1] == '_');) {
    if (name.data[i] >= 'a' && name.data[i] <= 'z') {
      return false;
    }
    capitals |= name.data[i] >= 'A' && name.data[i] <= 'Z';
  }
  return capitals;
}

static bool is_likely_edge(const SvConfig* config, SvText type, SvText key) {
  const bool named_type = is_specific(sv_name_rule(&config->edge_labels, type));
  const bool named_key  = is_specific(sv_name_rule(&config->property_names, key));
  return named_type == named_key ? is_in_capitals(type) : named_type;
}

static SvAtomList without_keys(SvEmitter* t, SvAtomList atoms) {
  SvAtomList kept = {0};
  for (size_t i = 0; i < atoms.count; ++i) {
    if (atoms.items[i].key.length) {
      assume_none(t, &t->absent_keys, atoms.items[i].key);
    } else {
      SV_APPEND(t->arena, &kept, atoms.items[i]);
    }
  }
  return kept;
}

/// The edge types that an atom about an edge is limited to; none if it is not.
static SvTextList types_of(const SvEmitter* t, const SvAtom* atom) {
  return atom->key.length ? sv_name_rule(&t->config->property_names, atom->key)->only_on
                          : atom->names;
}

static SvAtomList without_types(SvEmitter* t, SvAtomList atoms) {
  SvAtomList kept = {0};
  for (size_t i = 0; i < atoms.count; ++i) {
    const SvAtom*    atom  = &atoms.items[i];
    const SvTextList types = sv_is_about_edge(atom) ? types_of(t, atom) : (SvTextList){0};
    bool             drop  = types.count > 0;
    for (size_t k = 0; k < types.count && atom->key.length; ++k) {
      drop &= !is_in_capitals(types.items[k]);
    }
    for (size_t k = 0; k < types.count && drop; ++k) {
      assume_none(t, &t->absent_types, types.items[k]);
    }
    if (!drop) {
      SV_APPEND(t->arena, &kept, *atom);
    }
  }
  return kept;
}

SvAtomList sv_likely_atoms(SvEmitter* t, SvAtomList atoms) {
  const SvAtom* value = find_fact(atoms, SV_FACT_NODE_VALUE);
  const SvAtom* edge  = find_fact(atoms, SV_FACT_EDGE);
  if (!t->may_guess || !value) {
    return atoms;
  }
  return edge && is_likely_edge(t->config, edge->names.items[0], value->key)
             ? without_keys(t, atoms)
             : without_types(t, atoms);
}

SvAtomList sv_likely_steps(SvEmitter* t, SvAtomList atoms) {
  return t->may_guess && find_fact(atoms, SV_FACT_EDGE) ? without_keys(t, atoms) : atoms;
}

const SvCypher* sv_check_of_guesses(SvEmitter* t) {
  SvArena*        arena = t->arena;
  const SvCypher* right = sv_cypher_true;
  if (t->absent_types.count) {
    const SvCypher* edge = sv_with_names(arena, sv_cypher_word(arena, ""), t->absent_types, "|");
    // Without the function, Neo4j would search for an edge rather than read its count of them.
    right = SV_TEST(arena, "sign(COUNT { ()-[%0]->() }) = 0", edge);
  }
  if (t->absent_keys.count) {
    const SvCypher* listed = sv_name_among(t, sv_cypher_word(arena, "text"), t->absent_keys);
    right                  = sv_cypher_and(
                         arena, right,
                         SV_FORM(
                             arena, SV_BINDS_NOT,
                             "NOT EXISTS { CALL db.propertyKeys() YIELD propertyKey AS text WHERE %0 RETURN true }",
                             listed));
  }
  right = t->assumed ? sv_cypher_and(arena, right, t->assumed) : right;
  return right == sv_cypher_true ? NULL : sv_guard(t, right, sv_cypher_false);
}
