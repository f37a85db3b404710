#include "cypher/plan/atoms.h"

const SvTerm* sv_fixed_term(const SvPlanner* planner, const SvAtom* atom, size_t position) {
  return atom->rule->slots[position] == SV_SLOT_LABEL_PREDICATE
             ? planner->facts.config->label_predicate
             : atom->rule->constants[position];
}

static SvTermSet with_edge_labels(const SvPlanner* planner, SvShapeKind kind) {
  SvTermSet set = sv_family_terms(sv_type_family(planner->facts.config), planner->arena);
  set.kind      = kind;
  return set;
}

SvTermSet sv_slot_terms(const SvPlanner* planner, const SvAtom* atom, SvSlot slot) {
  switch (slot) {
  case SV_SLOT_LABEL:
  case SV_SLOT_PROPERTY_NAME:
    return sv_family_terms(atom->family, planner->arena);
  case SV_SLOT_EDGE_LABEL:
    return with_edge_labels(planner, SV_SHAPE_IRI);
  case SV_SLOT_EDGE_TRIPLE:
    return with_edge_labels(planner, SV_SHAPE_TRIPLE);
  case SV_SLOT_SINGLETON:
    return with_edge_labels(planner, SV_SHAPE_SINGLETON);
  case SV_SLOT_VALUE:
    return (SvTermSet){
        .kind = SV_SHAPE_VALUE, .types = SV_MAY_BE_ANY, .form = atom->family.example->form};
  default:
    return (SvTermSet){.kind = slot == SV_SLOT_EDGE ? SV_SHAPE_EDGE : SV_SHAPE_NODE};
  }
}

SvOccurrenceList sv_occurrences(const SvPlanner* planner, const SvAtom* atom) {
  SvArena*         arena = planner->arena;
  SvOccurrenceList found = {0};
  for (size_t i = 0; i < 3; ++i) {
    const SvTerm* fixed = sv_fixed_term(planner, atom, i);
    const SvTerm* term  = atom->pattern->terms[i];
    if (fixed && sv_is_variable(term)) {
      SV_APPEND(arena, &found, (SvOccurrence){term->variable, sv_set_of_iri(fixed, arena)});
    }
  }
  for (SvSlot slot = 0; slot < (SvSlot)SV_SLOT_COUNT; ++slot) {
    if (sv_is_variable(atom->at[slot])) {
      SV_APPEND(arena, &found,
                (SvOccurrence){atom->at[slot]->variable, sv_slot_terms(planner, atom, slot)});
    }
  }
  return found;
}

static SvTermSet position_terms(const SvPlanner* planner, const SvAtom* atom, size_t position) {
  const SvTerm* fixed = sv_fixed_term(planner, atom, position);
  return fixed ? sv_set_of_iri(fixed, planner->arena)
               : sv_slot_terms(planner, atom, atom->rule->slots[position]);
}

static bool meet(const SvPlanner* planner, SvTermSet a, SvTermSet b) {
  return sv_sets_meet(planner->facts.config, &a, &b, planner->arena);
}

bool sv_atoms_overlap(const SvPlanner* planner, const SvAtom* a, const SvAtom* b) {
  for (size_t i = 0; i < 3; ++i) {
    if (sv_is_variable(a->pattern->terms[i]) &&
        !meet(planner, position_terms(planner, a, i), position_terms(planner, b, i))) {
      return false;
    }
  }
  return true;
}

SvTextList sv_only_on(const SvPlanner* planner, const SvAtom* atom) {
  return atom->key.length ? sv_name_rule(&planner->facts.config->property_names, atom->key)->only_on
                          : (SvTextList){0};
}

/// Puts the pattern's terms at the rule's slots. Fails if their outlines differ.
static bool place_terms(const SvPlanner* planner, SvAtom* atom) {
  for (size_t i = 0; i < 3; ++i) {
    const SvTerm* term  = atom->pattern->terms[i];
    const SvTerm* fixed = sv_fixed_term(planner, atom, i);
    if (fixed) {
      if (!sv_is_variable(term) && !sv_term_equals(term, fixed)) {
        return false;
      }
    } else if (atom->rule->slots[i] != SV_SLOT_EDGE_TRIPLE || sv_is_variable(term)) {
      atom->at[atom->rule->slots[i]] = term;
    } else if (term->kind == SV_TERM_TRIPLE) {
      atom->at[SV_SLOT_NODE]       = term->triple.subject;
      atom->at[SV_SLOT_EDGE_LABEL] = term->triple.predicate;
      atom->at[SV_SLOT_TARGET]     = term->triple.object;
    } else {
      return false;
    }
  }
  return true;
}

static bool accepts(const SvPlanner* planner, SvTermSet set, const SvTerm* constant) {
  return constant->kind != SV_TERM_TRIPLE &&
         sv_set_has(planner->facts.config, &set, constant, planner->arena);
}

/// Whether each constant can stand at its slot, and each repeated variable at all of its slots.
static bool is_possible(SvPlanner* planner, const SvAtom* atom) {
  for (SvSlot slot = 0; slot < (SvSlot)SV_SLOT_COUNT; ++slot) {
    const bool inverted =
        slot == SV_SLOT_LABEL || slot == SV_SLOT_EDGE_LABEL || slot == SV_SLOT_PROPERTY_NAME;
    if (sv_is_constant(atom->at[slot]) && !inverted &&
        !accepts(planner, sv_slot_terms(planner, atom, slot), atom->at[slot])) {
      return false;
    }
  }
  const SvOccurrenceList places = sv_occurrences(planner, atom);
  for (size_t i = 0; i < places.count; ++i) {
    for (size_t k = 0; k < i; ++k) {
      if (places.items[i].variable == places.items[k].variable &&
          !meet(planner, places.items[i].terms, places.items[k].terms)) {
        return false;
      }
    }
  }
  return true;
}

static void add_if_possible(SvPlanner* planner, SvAtomList* atoms, SvAtom atom) {
  if (is_possible(planner, &atom)) {
    SV_APPEND(planner->arena, atoms, atom);
  }
}

static void add_for_each_family(SvPlanner* planner, SvAtomList* atoms, SvAtom atom,
                                const SvNameMapping* mapping) {
  const SvNameFamilyList families = sv_name_families(mapping, planner->arena);
  for (size_t i = 0; i < families.count; ++i) {
    atom.family = families.items[i];
    add_if_possible(planner, atoms, atom);
  }
}

/// Inverts the constant names of `atom`, and adds an atom for each key or family that remains.
static void add_variants(SvPlanner* planner, SvAtomList* atoms, SvAtom atom) {
  const SvConfig*      config   = planner->facts.config;
  const bool           is_label = atom.rule->fact == SV_FACT_LABEL;
  const SvNameMapping* mapping  = is_label ? &config->labels : &config->edge_labels;
  const SvTerm*        name     = atom.at[is_label ? SV_SLOT_LABEL : SV_SLOT_EDGE_LABEL];
  const SvTerm*        key      = atom.at[SV_SLOT_PROPERTY_NAME];
  if (sv_is_about_edge(&atom) && !config->edge_labels.count) {
    return;
  }
  if (sv_is_constant(name)) {
    atom.names = sv_term_to_names(mapping, name, planner->arena);
    if (!atom.names.count) {
      return;
    }
  }
  if (sv_is_constant(key)) {
    const SvTextList keys = sv_term_to_names(&config->property_names, key, planner->arena);
    for (size_t i = 0; i < keys.count; ++i) {
      atom.key    = keys.items[i];
      atom.family = sv_name_family(&config->property_names, atom.key);
      add_if_possible(planner, atoms, atom);
    }
  } else if (key || (is_label && sv_is_variable(name))) {
    add_for_each_family(planner, atoms, atom, key ? &config->property_names : mapping);
  } else {
    atom.family =
        is_label && atom.names.count ? sv_name_family(mapping, atom.names.items[0]) : atom.family;
    add_if_possible(planner, atoms, atom);
  }
}

static SvAtomList unify(SvPlanner* planner, const SvTriple* pattern) {
  SvAtomList atoms = {0};
  for (size_t i = 0; i < planner->facts.model->rule_count; ++i) {
    SvAtom atom = {.rule = planner->facts.model->rules[i], .pattern = pattern};
    if (place_terms(planner, &atom)) {
      add_variants(planner, &atoms, atom);
    }
  }
  return atoms;
}

/// Notes the constants of a pattern without atoms that no triple of the view can have where they
/// stand.
static void note_unmapped(SvPlanner* planner, const SvTriple* pattern) {
  static const SvTerm any[] = {{.kind = SV_TERM_VARIABLE, .variable = 0},
                               {.kind = SV_TERM_VARIABLE, .variable = 1},
                               {.kind = SV_TERM_VARIABLE, .variable = 2}};
  const size_t        noted = planner->remarks.unmapped.count;
  for (size_t i = 0; i < 3; ++i) {
    const SvTerm* term  = pattern->terms[i];
    SvTriple      alone = {.terms = {&any[0], &any[1], &any[2]}};
    alone.terms[i]      = term;
    if (term->kind == SV_TERM_TRIPLE) {
      note_unmapped(planner, &term->triple);
    } else if (!sv_is_variable(term) && !unify(planner, &alone).count) {
      SV_APPEND(planner->arena, &planner->remarks.unmapped, term);
    }
  }
  // An object may suit some predicate, but not the one that it is written with.
  const SvTriple with_any = {.terms = {pattern->subject, pattern->predicate, &any[2]}};
  if (planner->remarks.unmapped.count == noted && sv_is_constant(pattern->object) &&
      pattern->object->kind != SV_TERM_TRIPLE && !unify(planner, pattern).count &&
      unify(planner, &with_any).count) {
    SV_APPEND(planner->arena, &planner->remarks.unmapped, pattern->object);
  }
}

static void note_tried_names(SvPlanner* planner, SvAtomList atoms) {
  for (size_t i = 0; i < atoms.count; ++i) {
    const SvAtom* atom = &atoms.items[i];
    for (size_t k = 0; k < atom->names.count && (atoms.count > 1 || atom->names.count > 1); ++k) {
      SV_APPEND(planner->arena, &planner->remarks.tried, atom->names.items[k]);
    }
    if (atom->key.length && atoms.count > 1) {
      SV_APPEND(planner->arena, &planner->remarks.tried, atom->key);
    }
  }
}

SvAtomList sv_atoms_of(SvPlanner* planner, const SvTriple* pattern) {
  const SvAtomList atoms = unify(planner, pattern);
  if (!atoms.count) {
    note_unmapped(planner, pattern);
  }
  note_tried_names(planner, atoms);
  return atoms;
}
