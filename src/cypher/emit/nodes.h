// The node mapping, in Cypher.
#ifndef SV_CYPHER_NODES_H
#define SV_CYPHER_NODES_H

#include "cypher/emit/emitter.h"

/// What the client needs for a node's term: its id, or the number of its key rule, a space and the
/// key.
const SvCypher* sv_node_reference(SvEmitter* t, const SvCypher* node);

/// Whether the term of `node` is one of `terms`, as a test that Neo4j answers by seeks.
const SvCypher* sv_node_among(SvEmitter* t, const SvCypher* node, SvTermList terms);

/// Whether the term of `node` is an IRI, and not a blank node.
const SvCypher* sv_node_is_iri(SvEmitter* t, const SvCypher* node);

/// Whether `node` has one of `labels`.
const SvCypher* sv_has_label(SvEmitter* t, const SvCypher* node, SvTextList labels);

/// `variable` as a pattern has it, followed by the labels or types `names` if there are any.
const SvCypher* sv_with_names(SvArena* arena, const SvCypher* variable, SvTextList names,
                              const char* separator);

/// Whether `value` is one of `values` by Cypher's equality.
const SvCypher* sv_one_of(SvEmitter* t, const SvCypher* value, SvValueList values);

/// A string that sorts as the term of `node` does, where there are key rules. NULL if none is
/// known.
const SvCypher* sv_node_order(SvEmitter* t, const SvCypher* node);

#endif
