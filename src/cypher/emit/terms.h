// The identity of terms, across all the shapes that hold them.
#ifndef SV_CYPHER_EMIT_TERMS_H
#define SV_CYPHER_EMIT_TERMS_H

#include "cypher/emit/binding.h"
#include "cypher/text/block.h"

/// The shape of a constant. Declines if Cypher cannot hold it.
SvShape sv_constant_shape(SvEmitter* e, const SvTerm* term);

/// The list of the one term `term`.
SvTermList sv_only_term(const SvTerm* term, SvArena* arena);

/// Whether some term could have both shapes. Their parts are not looked at.
bool sv_may_coincide(SvEmitter* e, const SvShape* a, const SvShape* b);

/// Whether the term of `shape` is one of the ground `terms`, in the rows where it applies.
const SvCypher* sv_shape_among(SvEmitter* e, const SvShape* shape, SvTermList terms);

/// A condition that is true where `binding` has one of `terms`.
const SvCypher* sv_binding_among(SvEmitter* e, const SvBinding* binding, SvTermList terms);

/// Whether two shapes have the same term, in the rows where both apply.
const SvCypher* sv_same_term(SvEmitter* e, const SvShape* a, const SvShape* b);

/// Values that DISTINCT takes for the same just if the terms of `shape` are. The first ones can
/// stand in for the shape's parts.
SvCypherList sv_identity(SvEmitter* e, const SvShape* shape);

/// Declines if two shapes of `binding` could hold the same term, which DISTINCT would not notice.
void sv_require_disjoint(SvEmitter* e, const SvBinding* binding, SvText name);

/// Whether the parts of `binding` can be computed from the variables that `projection` keeps.
bool sv_outlives(const SvBlock* block, const SvBinding* binding, const SvProjection* projection);

/// Adds to `projection` what tells apart the rows that differ in `keys`, and returns their bindings
/// after that. What a node among the keys decides is left out, so Neo4j reads it for fewer rows.
SvScope sv_project_keys(SvEmitter* e, SvBlock* block, SvProjection* projection,
                        const SvScope* scope, const SvVariableList* keys);

/// Adds `bound` to a projection of `block`, and returns its binding after that. With `identify`,
/// the projection tells its terms apart exactly.
SvBinding sv_project_binding(SvEmitter* e, SvBlock* block, SvProjection* projection, SvBound bound,
                             bool identify);

#endif
