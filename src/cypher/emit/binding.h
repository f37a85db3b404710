// How the term of a SPARQL variable or expression is held in Cypher.
#ifndef SV_CYPHER_EMIT_BINDING_H
#define SV_CYPHER_EMIT_BINDING_H

#include "cypher/emit/emitter.h"

/// Whether a value is still the whole property, which the client takes apart if it is a list.
typedef enum {
  SV_SPREAD_NONE,
  SV_SPREAD_REQUIRED, ///< An empty list gives no row
  SV_SPREAD_OPTIONAL, ///< An empty list leaves the variable unbound
} SvSpread;

enum { SV_MOST_PARTS = 3 };

/// Terms of one kind. It applies to the rows in which its first part is not null.
typedef struct {
  SvShapeKind     kind;
  const SvCypher* parts[SV_MOST_PARTS];
  const SvTerm*   constant; ///< The term, if it is always the same
  SvTextList      heads;    ///< Those that a key among the parts may have
  SvValueForm     form;     ///< Of a value
  unsigned        types;    ///< Of a value
  SvSpread        spread;   ///< Of a value

  // What is known of it. Zero says nothing.
  const SvGroups* groups;    ///< That a node may be in
  SvTextList      labels;    ///< That the pattern of a node has
  unsigned        never;     ///< Each SvTrait that no value has
  int             magnitude; ///< As in SvKeySurvey
  bool is_unique;     ///< It is a property whose value no other node that it is read from has
  bool is_certain;    ///< It is never null. Only sv_literals_of() says so
  bool by_code_point; ///< Cypher orders such strings among themselves as SPARQL does: see values.h

  // What is assumed of a value without a survey (cypher/emit/assume.h).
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

/// Whether a binding of `scope` reads the Cypher `variable`.
bool sv_scope_mentions(const SvScope* scope, const SvCypher* variable);

size_t sv_part_count(SvShapeKind kind);

/// The shape, without parts, of the terms of `set`.
SvShape sv_shape_of(SvTermSet set);

/// Whether some value of `shape` may have `trait`.
bool sv_may_have(const SvShape* shape, SvTrait trait);

/// No statement can add up enough integers of this many bits to overflow.
enum { SV_SMALL_BITS = 20 };

/// Whether each number of `shape` is below 2 to the power of `bits`, without its sign.
bool sv_is_below(const SvShape* shape, int bits);

/// Whether the value of `shape` has one of `types`, which leave out the rare ones. It is a constant
/// if what is known decides it. For null it may be true or false.
const SvCypher* sv_has_type(SvEmitter* e, const SvShape* shape, unsigned types);

/// A natural value of one of `types`.
SvShape sv_value_shape(const SvCypher* value, unsigned types);

/// The shape of a parameter with this value.
SvShape sv_integer_shape(SvEmitter* e, int64_t integer);

/// Whether `shape` is a value whose type is among `types`.
bool sv_is_only(const SvShape* shape, unsigned types);

SvBinding sv_binding(SvShape shape, bool optional, SvArena* arena);

/// Whether some row may have no term.
bool sv_may_be_unbound(const SvBinding* binding);

/// Whether it is a node in each row.
bool sv_is_one_node(const SvBinding* binding);

/// The condition under which the shape at `index` applies.
const SvCypher* sv_applies(SvEmitter* e, const SvBinding* binding, size_t index);

const SvCypher* sv_is_bound(SvEmitter* e, const SvBinding* binding);

/// The shape of `binding` whose parts could also hold `shape`, or NULL.
const SvShape* sv_shape_like(const SvBinding* binding, const SvShape* shape);

/// Lets `merged` stand also for the terms of `binding`. The caller sets the parts of its shapes.
void sv_binding_widen(SvBinding* merged, const SvBinding* binding, SvArena* arena);

/// In each row, the first of `options` whose condition holds.
SvBinding sv_binding_choice(SvEmitter* e, const SvCypher* const* conditions,
                            const SvBinding* options, size_t count);

#endif
