#include "cypher/plan/atoms.h"

#include "cypher/emit/terms.h"

static const SvTerm* fixed_term(const SvEmitter* t, const SvRule* rule, size_t position) {
  return rule->slots[position] == SV_SLOT_LABEL_PREDICATE ? t->config->label_predicate
                                                          : rule->constants[position];
}

const SvTerm* sv_fixed_term(const SvEmitter* t, const SvAtom* atom, size_t position) {
  return fixed_term(t, atom->rule, position);
}

static SvShape edge_label_shape(SvEmitter* t, SvShapeKind kind) {
  const SvNameMapping* mapping = &t->config->edge_labels;
  SvShape              shape   = sv_name_shape(t, (SvNameFamily){mapping, mapping->items});
  shape.kind                   = sort;
  return shape;
}

SvShape sv_slot_shape(SvEmitter* t, const SvAtom* atom, SvSlot slot) {
  switch (slot) {
  case SV_SLOT_LABEL:
  case SV_SLOT_PROPERTY_NAME:
    return sv_name_shape(t, atom->family);
  case SV_SLOT_EDGE_LABEL:
    return edge_label_shape(t, SV_SHAPE_IRI);
  case SV_SLOT_EDGE_TRIPLE:
    return edge_label_shape(t, SV_SHAPE_TRIPLE);
  case SV_SLOT_SINGLETON:
    return edge_label_shape(t, SV_SHAPE_SINGLETON);
  case SV_SLOT_VALUE:
    return (SvShape){
        .kind = SV_SHAPE_VALUE, .types = SV_MAY_BE_ANY, .form = atom->family.example->form};
  default:
    return (SvShape){.kind = slot == SV_SLOT_EDGE ? SV_SHAPE_EDGE : SV_SHAPE_NODE};
  }
}

SvOccurrenceList sv_occurrences(SvEmitter* t, const SvAtom* atom) {
  SvOccurrenceList found = {0};
  for (size_t i = 0; i < 3; ++i) {
    const SvTerm* fixed = sv_fixed_term(t, atom, i);
    const SvTerm* term  = atom->pattern->terms[i];
    if (fixed && sv_is_variable(term)) {
      SV_APPEND(t->arena, &found, (SvOccurrence){term->variable, sv_constant_shape(t, fixed)});
    }
  }
  for (SvSlot slot = 0; slot < (SvSlot)SV_SLOT_COUNT; ++slot) {
    if (sv_is_variable(atom->at[slot])) {
      SV_APPEND(t->arena, &found,
                (SvOccurrence){atom->at[slot]->variable, sv_slot_shape(t, atom, slot)});
    }
  }
  return found;
}

static SvShape position_shape(SvEmitter* t, const SvAtom* atom, size_t position) {
  const SvTerm* fixed = sv_fixed_term(t, atom, position);
  return fixed ? sv_constant_shape(t, fixed) : sv_slot_shape(t, atom, atom->rule->slots[position]);
}

bool sv_atoms_overlap(SvEmitter* t, const SvAtom* a, const SvAtom* b) {
  for (size_t i = 0; i < 3; ++i) {
    const SvShape first  = position_shape(t, a, i);
    const SvShape second = position_shape(t, b, i);
    if (sv_is_variable(a->pattern->terms[i]) && !sv_may_coincide(t, &first, &second)) {
      return false;
    }
  }
  return true;
}

/// Puts the pattern's terms at the rule's slots. Fails if their outlines differ.
static bool place_terms(const SvEmitter* t, SvAtom* atom) {
  for (size_t i = 0; i < 3; ++i) {
    const SvTerm* term  = atom->pattern->terms[i];
    const SvTerm* fixed = sv_fixed_term(t, atom, i);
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

static bool accepts(SvEmitter* t, SvShape shape, const SvTerm* constant) {
  const SvShape known = {.constant = constant};
  return constant->kind != SV_TERM_TRIPLE && sv_may_coincide(t, &known, &shape);
}

/// Whether each constant can stand at its slot, and each repeated variable at all of its slots.
static bool is_possible(SvEmitter* t, const SvAtom* atom) {
  for (SvSlot slot = 0; slot < (SvSlot)SV_SLOT_COUNT; ++slot) {
    const bool inverted =
        slot == SV_SLOT_LABEL || slot == SV_SLOT_EDGE_LABEL || slot == SV_SLOT_PROPERTY_NAME;
    if (sv_is_constant(atom->at[slot]) && !inverted &&
        !accepts(t, sv_slot_shape(t, atom, slot), atom->at[slot])) {
      return false;
    }
  }
  const SvOccurrenceList places = sv_occurrences(t, atom);
  for (size_t i = 0; i < places.count; ++i) {
    for (size_t k = 0; k < i; ++k) {
      if (places.items[i].variable == places.items[k].variable &&
          !sv_may_coincide(t, &places.items[i].shape, &places.items[k].shape)) {
        return false;
      }
    }
  }
  return true;
}

static void add_if_possible(SvEmitter* t, SvAtomList* atoms, SvAtom atom) {
  if (is_possible(t, &atom)) {
    SV_APPEND(t->arena, atoms, atom);
  }
}

static void add_for_each_family(SvEmitter* t, SvAtomList* atoms, SvAtom atom,
                                const SvNameMapping* mapping) {
  const SvNameFamilyList families = sv_name_families(mapping, t->arena);
  for (size_t i = 0; i < families.count; ++i) {
    atom.family = families.items[i];
    add_if_possible(t, atoms, atom);
  }
}

/// Inverts the constant names of `atom`, and adds an atom for each key or family that remains.
static void add_variants(SvEmitter* t, SvAtomList* atoms, SvAtom atom) {
  const SvConfig*      config   = t->config;
  const bool           is_label = atom.rule->fact == SV_FACT_LABEL;
  const SvNameMapping* mapping  = is_label ? &config->labels : &config->edge_labels;
  const SvTerm*        name     = atom.at[is_label ? SV_SLOT_LABEL : SV_SLOT_EDGE_LABEL];
  const SvTerm*        key      = atom.at[SV_SLOT_PROPERTY_NAME];
  if (sv_is_about_edge(&atom) && !config->edge_labels.count) {
    return;
  }
  if (sv_is_constant(name)) {
    atom.names = sv_term_to_names(mapping, name, t->arena);
    if (!atom.names.count) {
      return;
    }
  }
  if (sv_is_constant(key)) {
    const SvTextList keys = sv_term_to_names(&config->property_names, key, t->arena);
    for (size_t i = 0; i < keys.count; ++i) {
      atom.key    = keys.items[i];
      atom.family = sv_name_family(&config->property_names, atom.key);
      add_if_possible(t, atoms, atom);
    }
  } else if (key || (is_label && sv_is_variable(name))) {
    add_for_each_family(t, atoms, atom, key ? &config->property_names : mapping);
  } else {
    atom.family =
        is_label && atom.names.count ? sv_name_family(mapping, atom.names.items[0]) : atom.family;
    add_if_possible(t, atoms, atom);
  }
}

static SvAtomList atoms_of(SvEmitter* t, const SvTriple* pattern) {
  SvAtomList atoms = {0};
  for (size_t i = 0; i < t->model->rule_count; ++i) {
    SvAtom atom = {.rule = t->model->rules[i], .pattern = pattern};
    if (place_terms(t, &atom)) {
      add_variants(t, &atoms, atom);
    }
  }
  return atoms;
}

/// Notes the constants of a pattern without atoms that no triple of the view can have where they
/// stand.
static void note_unmapped(SvEmitter* t, const SvTriple* pattern) {
  static const SvTerm any[] = {{.kind = SV_TERM_VARIABLE, .variable = 0},
                               {.kind = SV_TERM_VARIABLE, .variable = 1},
                               {.kind = SV_TERM_VARIABLE, .variable = 2}};
  const size_t        noted = t->remarks.unmapped.count;
  for (size_t i = 0; i < 3; ++i) {
    const SvTerm* term  = pattern->terms[i];
    SvTriple      alone = {.terms = {&any[0], &any[1], &any[2]}};
    alone.terms[i]      = term;
    if (term->kind == SV_TERM_TRIPLE) {
      note_unmapped(t, &term->triple);
    } else if (!sv_is_variable(term) && !atoms_of(t, &alone).count) {
      SV_APPEND(t->arena, &t->remarks.unmapped, term);
    }
  }
  // An object may suit some predicate, but not the one that it is written with.
  const SvTriple with_any = {.terms = {pattern->subject, pattern->predicate, &any[2]}};
  if (t->remarks.unmapped.count == noted && sv_is_constant(pattern->object) &&
      pattern->object->kind != SV_TERM_TRIPLE && !atoms_of(t, pattern).count &&
      atoms_of(t, &with_any).count) {
    SV_APPEND(t->arena, &t->remarks.unmapped, pattern->object);
  }
}

static void note_guesses(SvEmitter* t, SvAtomList atoms) {
  for (size_t i = 0; i < atoms.count; ++i) {
    const SvAtom* atom = &atoms.items[i];
    for (size_t k = 0; k < atom->names.count && (atoms.count > 1 || atom->names.count > 1); ++k) {
      SV_APPEND(t->arena, &t->remarks.guessed, atom->names.items[k]);
    }
    if (atom->key.length && atoms.count > 1) {
      SV_APPEND(t->arena, &t->remarks.guessed, atom->key);
    }
  }
}

SvAtomList sv_unfold(SvEmitter* t, const SvTriple* pattern) {
  const SvAtomList atoms = atoms_of(t, pattern);
  if (!atoms.count) {
    note_unmapped(t, pattern);
  }
  note_guesses(t, atoms);
  return atoms;
}
