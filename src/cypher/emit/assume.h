// Guesses about the values and the edges in the database, which most data bears out.
//
// Cypher that is right for any data is longer than what a person would write, and slower to plan
// and to run. So the first statement for a subtree assumes what its author would know: that
// nobody groups by a float, say. It checks each assumption as it runs and gives up if one is wrong,
// and the view then sends one without these assumptions.
#ifndef SV_CYPHER_ASSUME_H
#define SV_CYPHER_ASSUME_H

#include "cypher/emit/binding.h"

/// Whether the statement may assume something about the data. If so, it is noted that it does.
bool sv_assume(SvEmitter* t);

/// The value of `property`, assuming that it is no list.
const SvCypher* sv_assume_single(SvEmitter* t, const SvCypher* property);

/// What to UNWIND for each value of `property` once, assuming that a list is a short one of
/// strings.
const SvCypher* sv_assume_elements(SvEmitter* t, const SvCypher* property);

/// sv_assume_elements(), also assuming that each is a string, an integer, a boolean or a date.
const SvCypher* sv_assume_plain_elements(SvEmitter* t, const SvCypher* property);

/// Assumes that, on the nodes with `labels`, the values of `key` are no lists and have the same
/// order in Cypher as in SPARQL. A sort by it can then read just the first entries of an index.
void sv_assume_sorted(SvEmitter* t, SvTextList labels, SvText key);

/// A test that gives up on those of such values that Cypher puts beside a value that SPARQL finds
/// equal. A sort with further keys needs it. It reads one row past each run of equal values, so
/// the test sees these values wherever they matter.
const SvCypher* sv_assume_no_near_tie(SvEmitter* t, const SvCypher* value);

/// Assumes that no two edges of `types` join the same nodes, where those have these labels.
void sv_assume_no_parallel_edges(SvEmitter* t, SvTextList source, SvTextList types,
                                 SvTextList target);

#endif
