// One match in the making, as match.c and the files about its details share it.
#ifndef SV_CYPHER_EMIT_DETAILS_H
#define SV_CYPHER_EMIT_DETAILS_H

#include "cypher/emit/outline.h"
#include "cypher/emit/properties.h"

/// More labels or types than this are not written into a pattern.
enum { SV_MOST_NAMES = 50 };

/// An atom about a label or a value, with the node or the edge that has it.
typedef struct {
  const SvAtom*   atom;
  SvShape         owner;
  SvOutlineNode*  node; ///< NULL if an edge has it
  SvOutlineEdge*  edge;
  bool            tested;    ///< The MATCH makes sure that the owner has the property
  bool            covered;   ///< The MATCH makes sure of what `sv:onlyOn` asks
  bool            filtered;  ///< The MATCH makes a test of its value
  bool            sorted;    ///< sv_assume_sorted() holds for it
  bool            is_scalar; ///< It is known to be no list, so the MATCH has bound its value
  bool            is_typed;  ///< Its value is assumed to be no list, and of a type in `values`
  SvKeySurvey     values;    ///< What the survey says of the owner's key, or of all its keys
  const SvCypher* whole;     ///< The property, once it is read
} SvDetail;

typedef struct {
  SvEmitter*        e;
  SvBlock*          block;
  SvContext         context;
  SvAtomList        atoms;
  SvOutline         outline;
  SV_LIST(SvDetail) details;
  SvScope           scope;
  bool              distinct; ///< The second stage ends in a DISTINCT
} SvMatch;

/// Binds `term` to `shape` if it is a new variable. Returns what must hold for them to agree.
const SvCypher* sv_unify(SvMatch* m, const SvTerm* term, SvShape shape);

/// sv_unify() for the variables at the positions where the rule of `atom` has a constant.
const SvCypher* sv_unify_fixed_terms(SvMatch* m, const SvAtom* atom);

/// At how many places the atoms bind `variable`.
size_t sv_uses_of(const SvMatch* m, SvVariable variable);

/// The terms that `term` is known to be among, or NULL if it may be any.
const SvTermList* sv_given_terms(const SvMatch* m, const SvTerm* term);

/// The names that have one of `terms`.
SvTextList sv_names_of(const SvMatch* m, const SvNameMapping* mapping, const SvTermList* terms);

/// Whether two of the names that a variable of `atom` ranges over may give one term.
bool sv_merges_names(const SvAtom* atom);

// details.c

/// The property of a detail whose key is given.
SvProperty sv_detail_property(const SvMatch* m, const SvDetail* detail);

/// The rule that maps that key.
const SvNameRule* sv_detail_rule(const SvMatch* m, const SvDetail* detail);

/// What is left to test of that rule's `sv:onlyOn`.
const SvCypher* sv_detail_coverage(const SvMatch* m, const SvDetail* detail);

/// The shape, without its part, that the values of `detail` are known to have.
SvShape sv_detail_shape(const SvMatch* m, const SvDetail* detail);

/// Whether it is known that no value of `detail` is a byte array or has one of `traits`.
bool sv_is_known_without(const SvMatch* m, const SvDetail* detail, unsigned traits);

/// Whether the client can be sent the whole property for a detail, and take a list apart itself.
bool sv_goes_straight_out(const SvMatch* m, const SvDetail* detail);

/// Whether a detail may give the same solution twice, and so comes before the DISTINCT.
bool sv_detail_repeats(const SvDetail* detail);

// detail_tests.c

/// Adds to the outline the labels and types that the details ask for.
void sv_label_details(SvMatch* m);

/// Adds to the outline what the MATCH should test of the details.
void sv_test_details(SvMatch* m);

// detail_values.c

/// Gives a row for each label, key and value of the details that are `repeating`, or are not.
void sv_expand_details(SvMatch* m, bool repeating);

#endif
