// How the term of a SPARQL variable or expression is held in Cypher.
#ifndef SV_CYPHER_BINDING_H
#define SV_CYPHER_BINDING_H

#include "cypher/emit/emitter.h"

/// The kinds of terms, each with what its `parts` are.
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
  SV_MAY_BE_OTHER   = 16,
  SV_MAY_BE_NUMBER  = SV_MAY_BE_INTEGER | SV_MAY_BE_FLOAT,
  SV_MAY_BE_ANY     = 31,
};

/// Whether a value is still the whole property, which the client takes apart if it is a list.
typedef enum {
  SV_SPREAD_NONE,
  SV_SPREAD_REQUIRED, ///< An empty list gives no row
  SV_SPREAD_OPTIONAL, ///< An empty list leaves the variable unbound
} SvSpread;

enum { SV_MOST_PARTS = 3 };

/// Terms of one sort. It applies to the rows in which its first part is not null.
typedef struct {
  SvShapeKind          kind;
  const SvCypher* parts[SV_MOST_PARTS];
  const SvTerm*   constant; ///< The term, if it is always the same
  SvTextList      heads;    ///< Those that a key among the parts may have
  SvValueForm     form;     ///< Of a value
  unsigned        types;    ///< Of a value
  SvSpread        spread;   ///< Of a value

  // What is assumed of a value (cypher/emit/assume.h). It does not narrow `types`, since a test that
  // those ruled out would drop its pattern, and with it the check of the assumption.
  bool plain;  ///< Cypher tells such values apart, and orders them, as SPARQL does their terms
  bool sorted; ///< It is its own key in the first sort to come
} SvShape;

/// In each row, at most one of the shapes applies. `{0}` is never bound.
typedef struct {
  SV_LIST(SvShape) shapes;
  bool             optional; ///< In some rows, none may apply
} SvBinding;

typedef struct {
  SvVariable variable;
  SvBinding  binding;
} SvBound;

/// The variables that are bound at some point of a statement.
typedef SV_LIST(SvBound) SvScope;

/// The binding of `variable`, or NULL. `scope` may be NULL.
const SvBinding* sv_scope_find(const SvScope* scope, SvVariable variable);

/// Adds or replaces a binding.
void sv_scope_set(SvScope* scope, SvVariable variable, SvBinding binding, SvArena* arena);

/// The bindings of `first`, and of `second` for other variables. Either may be NULL.
SvScope sv_scope_merge(const SvScope* first, const SvScope* second, SvArena* arena);

size_t sv_part_count(SvShapeKind kind);

/// A natural value of one of `types`.
SvShape sv_value_shape(const SvCypher* value, unsigned types);

/// Whether `shape` is a value whose type is among `types`.
bool sv_is_only(const SvShape* shape, unsigned types);

SvBinding sv_binding(SvShape shape, bool optional, SvArena* arena);

/// Whether some row may have no term.
bool sv_may_be_unbound(const SvBinding* binding);

/// The condition under which the shape at `index` applies.
const SvCypher* sv_applies(SvEmitter* t, const SvBinding* binding, size_t index);

const SvCypher* sv_is_bound(SvEmitter* t, const SvBinding* binding);

/// The shape of `binding` whose parts could also hold `shape`, or NULL.
const SvShape* sv_shape_like(const SvBinding* binding, const SvShape* shape);

/// Lets `merged` stand also for the terms of `binding`. The caller sets the parts of its shapes.
void sv_binding_widen(SvBinding* merged, const SvBinding* binding, SvArena* arena);

/// In each row, the first of `options` whose condition holds.
SvBinding sv_binding_choice(SvEmitter* t, const SvCypher* const* conditions,
                            const SvBinding* options, size_t count);

#endif
