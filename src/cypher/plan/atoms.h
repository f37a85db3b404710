// Unifies a triple pattern with the rules of the model.
#ifndef SV_CYPHER_UNFOLD_H
#define SV_CYPHER_UNFOLD_H

#include "cypher/emit/names.h"
#include "sparql/tree.h"

enum { SV_SLOT_COUNT = SV_SLOT_SINGLETON + 1 };

/// One way in which facts of the property graph can match a triple pattern.
typedef struct {
  const SvRule*   rule;
  const SvTriple* pattern;

  /// The pattern's term at each slot that the rule has, else NULL. A quoted pattern is taken apart
  /// into SV_SLOT_NODE, SV_SLOT_EDGE_LABEL and SV_SLOT_TARGET.
  const SvTerm* at[SV_SLOT_COUNT];

  SvTextList   names;  ///< The labels or edge types that a constant stands for, if there is one
  SvText       key;    ///< The property key that a constant stands for, if there is one
  SvNameFamily family; ///< Of the label or the key
} SvAtom;

typedef SV_LIST(SvAtom) SvAtomList;

/// The atoms whose facts together give the solutions of `pattern`. Two may give the same one.
SvAtomList sv_unfold(SvEmitter* t, const SvTriple* pattern);

/// The shape, without parts, of the terms at a slot other than a constant one.
SvShape sv_slot_shape(SvEmitter* t, const SvAtom* atom, SvSlot slot);

/// The IRI that the atom's rule always has at `position`, or NULL.
const SvTerm* sv_fixed_term(const SvEmitter* t, const SvAtom* atom, size_t position);

/// A place where an atom binds a variable.
typedef struct {
  SvVariable variable;
  SvShape    shape; ///< Without parts
} SvOccurrence;

typedef SV_LIST(SvOccurrence) SvOccurrenceList;

SvOccurrenceList sv_occurrences(SvEmitter* t, const SvAtom* atom);

/// Whether two atoms of one pattern may give the same triple.
bool sv_atoms_overlap(SvEmitter* t, const SvAtom* a, const SvAtom* b);

static inline bool sv_is_constant(const SvTerm* term) {
  return term && term->kind != SV_TERM_VARIABLE;
}

static inline bool sv_is_about_edge(const SvAtom* atom) {
  return atom->rule->fact == SV_FACT_EDGE || atom->rule->fact == SV_FACT_EDGE_VALUE;
}

static inline bool sv_is_about_value(const SvAtom* atom) {
  return atom->rule->fact == SV_FACT_NODE_VALUE || atom->rule->fact == SV_FACT_EDGE_VALUE;
}

#endif
