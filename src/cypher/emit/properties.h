// Reads properties, and seeks them in indexes.
//
// A property may be a list, which stands for each of its elements. Cypher takes a byte array for a
// list of integers too, and only the type in a reply tells them apart; so whatever looks into a
// list that could be a byte array gives up (sv_give_up).
//
// After an index has found the values equal to a number, Neo4j takes that number for the property:
// it reads 1 where 1.0 is stored. So a key that is sought in this way is noted as `uncached`, and
// the statement is translated again, reading that key in a way that goes to the store.
#ifndef SV_CYPHER_EMIT_PROPERTIES_H
#define SV_CYPHER_EMIT_PROPERTIES_H

#include "cypher/emit/emitter.h"

typedef struct {
  SvText          key;     ///< Empty if it is not known before the statement runs
  const SvCypher* indexed; ///< For tests that an index should answer
  const SvCypher* stored;  ///< For all else
} SvProperty;

SvProperty sv_property(SvEmitter* e, const SvCypher* owner, SvText key);

/// The property whose key is the value of `key`.
SvProperty sv_dynamic_property(SvEmitter* e, const SvCypher* owner, const SvCypher* key);

/// Notes the key as uncached if `t->number_tests` has grown since it was `before`.
void sv_note_seek(SvEmitter* e, SvProperty property, size_t before);

/// Notes a comparison by `<=` or `>=`. Two with the same number count as a test for that number,
/// since Neo4j makes one of them.
void sv_note_bound(SvEmitter* e, double number, bool is_upper);

/// What to UNWIND for the values of `property`: each once if `distinct`, else perhaps with repeats.
const SvCypher* sv_elements(SvEmitter* e, const SvCypher* property, bool distinct);

/// Widens `test`, a test of the indexed property, to hold also for the lists with an element that
/// may pass it. An index can still answer it. Such elements have the type of a parameter of `test`,
/// or one of those `also`, each as the bit `1 << type`.
const SvCypher* sv_or_list(SvEmitter* e, SvProperty property, const SvCypher* test, unsigned also);

/// A test, which an index can answer, that holds at least where `property` has one of `values`.
const SvCypher* sv_property_seek(SvEmitter* e, SvProperty property, SvValueList values);

/// Whether `property` has one of `values`.
const SvCypher* sv_property_has(SvEmitter* e, SvProperty property, SvValueList values);

#endif
