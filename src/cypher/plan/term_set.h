// Sets of RDF terms, by the part of the property graph that gives them.
//
// The planner asks whether two sets can share a term. If they cannot, then a variable that stands
// for both has no solution: the object of `:name`, say, is never the subject of `:KNOWS`.
#ifndef SV_CYPHER_PLAN_TERM_SET_H
#define SV_CYPHER_PLAN_TERM_SET_H

#include "lpg2rdf/config.h"

/// The kinds of terms, each with the parts in which Cypher holds one.
typedef enum {
  SV_SHAPE_NODE,      ///< A node
  SV_SHAPE_EDGE,      ///< An edge, for its term of SV_SLOT_EDGE
  SV_SHAPE_SINGLETON, ///< An edge, and the key (cypher/plan/iri_key.h) of its label
  SV_SHAPE_IRI,       ///< The key of a name's or a constant's IRI
  SV_SHAPE_VALUE,     ///< A value
  SV_SHAPE_TRIPLE,    ///< The source, the key of the label, the target
  SV_SHAPE_AVERAGE,   ///< A sum and a count, since Cypher has no decimals
} SvShapeKind;

/// Sets of the types that a value may have.
enum {
  SV_MAY_BE_STRING  = 1,
  SV_MAY_BE_BOOLEAN = 2,
  SV_MAY_BE_INTEGER = 4,
  SV_MAY_BE_FLOAT   = 8,
  SV_MAY_BE_DATE    = 16,
  SV_MAY_BE_LOCAL   = 32,  ///< A datetime without an offset
  SV_MAY_BE_ZONED   = 64,  ///< A datetime with one
  SV_MAY_BE_RARE    = 128, ///< Any other type
  SV_MAY_BE_NUMBER  = SV_MAY_BE_INTEGER | SV_MAY_BE_FLOAT,
  SV_MAY_BE_OTHER   = SV_MAY_BE_DATE | SV_MAY_BE_LOCAL | SV_MAY_BE_ZONED | SV_MAY_BE_RARE,
  SV_MAY_BE_ANY     = 255,
};

/// Such a set for types that are given as the bits `1 << SvValueType`.
unsigned sv_types_of(unsigned value_types);

typedef struct {
  SvShapeKind   kind;
  const SvTerm* constant; ///< The only term, if there is just one
  SvTextList    heads;    ///< Those that the key of an IRI or of a label may have
  SvValueForm   form;     ///< Of a value
  unsigned      types;    ///< Of a value
} SvTermSet;

typedef SV_LIST(SvTermSet) SvTermSetList;

/// Whether `term` is an IRI that has a key.
bool sv_has_iri_key(const SvTerm* term);

/// The set of the one IRI `iri`, which has a key.
SvTermSet sv_set_of_iri(const SvTerm* iri, SvArena* arena);

/// Whether the ground `term` is in `set`, in some graph.
bool sv_set_has(const SvConfig* config, const SvTermSet* set, const SvTerm* term, SvArena* arena);

/// Whether some term is in both sets, in some graph.
bool sv_sets_meet(const SvConfig* config, const SvTermSet* a, const SvTermSet* b, SvArena* arena);

#endif
