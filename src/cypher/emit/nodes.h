// The node mapping, in Cypher.
#ifndef SV_CYPHER_EMIT_NODES_H
#define SV_CYPHER_EMIT_NODES_H

#include "cypher/emit/binding.h"
#include "cypher/text/block.h"

/// A node in Cypher, with what is known of it.
typedef struct {
  const SvCypher* variable;
  const SvGroups* groups;
  SvTextList      labels; ///< Those that its pattern has
} SvNode;

/// A node of which nothing is known.
static inline SvNode sv_node(const SvCypher* variable) {
  return (SvNode){.variable = variable};
}

static inline SvNode sv_node_of(const SvShape* shape) {
  return (SvNode){shape->parts[0], shape->groups, shape->labels};
}

/// What the client needs for a node's term: its id, or the number of its key rule, a space and the
/// key. It is null for null.
const SvCypher* sv_node_reference(SvEmitter* e, SvNode node);

/// Whether the term of `node` is one of `terms`, as a test that Neo4j answers by seeks.
const SvCypher* sv_node_among(SvEmitter* e, SvNode node, SvTermList terms);

/// sv_node_among() for a test that each row must pass.
const SvCypher* sv_require_node(SvEmitter* e, SvNode node, SvTermList terms);

/// The label that each node has whose term is one of `terms`; none if there is no such label.
SvTextList sv_label_of_terms(const SvEmitter* e, SvTermList terms);

/// Adds a MATCH, or an OPTIONAL MATCH, that binds `variable` to the nodes of `terms`.
void sv_match_node(SvEmitter* e, SvBlock* block, const SvCypher* variable, SvTermList terms,
                   bool is_optional);

/// Notes that `node` is the one whose term is the constant `term`, so that it is sought only once.
void sv_note_constant(SvEmitter* e, const SvTerm* term, SvNode node);

/// The node that was noted for `term`, if the next clause of `block` can see it; else NULL. `block`
/// may be NULL.
const SvNode* sv_found_constant(const SvEmitter* e, const SvBlock* block, const SvTerm* term);

/// Whether the term of `node` is an IRI, and not a blank node.
const SvCypher* sv_node_is_iri(SvEmitter* e, SvNode node);

/// Whether `node` has one of `labels`.
const SvCypher* sv_has_label(SvEmitter* e, const SvCypher* node, SvTextList labels);

/// `variable` as a pattern has it, followed by the labels or types `names` if there are any.
const SvCypher* sv_with_names(SvArena* arena, const SvCypher* variable, SvTextList names,
                              const char* separator);

/// Whether `value` is one of `values` by Cypher's equality.
const SvCypher* sv_one_of(SvEmitter* e, const SvCypher* value, SvValueList values);

/// A string that sorts as the term of `node` does, where there are key rules. NULL if none is
/// known.
const SvCypher* sv_node_order(SvEmitter* e, SvNode node);

#endif
