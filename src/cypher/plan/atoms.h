// The ways in which the facts of a property graph can match a triple pattern.
//
// `?s :name ?o` has up to three such readings, called atoms: a node's property, an edge, and a
// property of the edge that `?s` quotes. They come from unifying the pattern with the model's
// rules.
#ifndef SV_CYPHER_PLAN_ATOMS_H
#define SV_CYPHER_PLAN_ATOMS_H

#include "cypher/plan/families.h"
#include "cypher/plan/planner.h"
#include "sparql/tree.h"

enum { SV_SLOT_COUNT = SV_SLOT_SINGLETON + 1 };

/// One reading of a triple pattern.
typedef struct {
  const SvRule*   rule;
  const SvTriple* pattern;

  /// The pattern's term at each slot that the rule has, else NULL. A quoted pattern is taken apart
  /// into SV_SLOT_NODE, SV_SLOT_EDGE_LABEL and SV_SLOT_TARGET.
  const SvTerm* at[SV_SLOT_COUNT];

  SvTextList   names;  ///< The labels or edge types that a constant stands for, if there is one
  SvText       key;    ///< The property key that a constant stands for, if there is one
  SvNameFamily family; ///< Of the label or the key

  // What the passes find out. It holds of the solutions that the rest of the plan can use.
  SvEdges    found;        ///< By the survey. Of a node's atom, `sources` has the node's groups
  bool       is_unlikely;  ///< An outdated survey has nothing that matches
  bool       both_ways;    ///< It stands for the union with the same edge reversed
  bool       is_single;    ///< No two edges give the same triple
  bool       is_loopless;  ///< No such edge leads from a node to itself
  bool       is_start;     ///< Nothing leads to its node or edge, so that is looked for
  bool       has_index;    ///< An index is likely to have its key
  SvTextList start_labels; ///< If any, the node has one of these, by which it is found faster
} SvAtom;

typedef SV_LIST(SvAtom) SvAtomList;

/// The atoms whose facts together give the solutions of `pattern`. Two may give the same one.
SvAtomList sv_atoms_of(SvPlanner* planner, const SvTriple* pattern);

/// The terms at a slot other than a constant one.
SvTermSet sv_slot_terms(const SvPlanner* planner, const SvAtom* atom, SvSlot slot);

/// The IRI that the atom's rule always has at `position`, or NULL.
const SvTerm* sv_fixed_term(const SvPlanner* planner, const SvAtom* atom, size_t position);

/// A place where an atom binds a variable.
typedef struct {
  SvVariable variable;
  SvTermSet  terms;
} SvOccurrence;

typedef SV_LIST(SvOccurrence) SvOccurrenceList;

SvOccurrenceList sv_occurrences(const SvPlanner* planner, const SvAtom* atom);

/// Whether two atoms of one pattern may give the same triple.
bool sv_atoms_overlap(const SvPlanner* planner, const SvAtom* a, const SvAtom* b);

/// The labels and edge types to which `sv:onlyOn` limits the atom's key; none if it does not.
SvTextList sv_only_on(const SvPlanner* planner, const SvAtom* atom);

static inline bool sv_is_constant(const SvTerm* term) {
  return term && term->kind != SV_TERM_VARIABLE;
}

static inline bool sv_is_about_edge(const SvAtom* atom) {
  return atom->rule->fact == SV_FACT_EDGE || atom->rule->fact == SV_FACT_EDGE_VALUE;
}

static inline bool sv_is_about_value(const SvAtom* atom) {
  return atom->rule->fact == SV_FACT_NODE_VALUE || atom->rule->fact == SV_FACT_EDGE_VALUE;
}

/// The term by which a pattern names the atom's edge itself, or NULL.
static inline const SvTerm* sv_edge_term(const SvAtom* atom) {
  return atom->at[SV_SLOT_EDGE] ? atom->at[SV_SLOT_EDGE] : atom->at[SV_SLOT_SINGLETON];
}

/// Whether the atom says only that its two nodes have such an edge.
static inline bool sv_is_plain_edge(const SvAtom* atom) {
  return atom->rule->fact == SV_FACT_EDGE && !sv_edge_term(atom);
}

#endif
