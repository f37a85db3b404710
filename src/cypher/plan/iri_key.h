// IRIs as strings that Cypher can make from a name without percent-encoding it.
//
// An IRI ends in a longest run that is the IRI-safe form of some text. Its key is what precedes
// that run (its head), a space, and that text. Each IRI has one key, so keys are equal just if
// their IRIs are, whichever prefixes they were made from; and a prefix's key plus a name is the key
// of the IRI that they give.
#ifndef SV_CYPHER_PLAN_IRI_KEY_H
#define SV_CYPHER_PLAN_IRI_KEY_H

#include "util/arena.h"

/// The head of `iri`. It is also the head of all IRIs that append an IRI-safe name to it.
SvText sv_iri_head(SvText iri);

SvText sv_iri_to_key(SvText iri, SvArena* arena);

/// The IRI of a key; empty if `key` is none.
SvText sv_key_to_iri(SvText key, SvArena* arena);

#endif
