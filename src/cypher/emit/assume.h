// The Cypher that checks what a statement takes for granted of the data where no survey tells.
// Each function gives the statement a doubt (cypher/plan/doubts.h), which it must be allowed.
#ifndef SV_CYPHER_EMIT_ASSUME_H
#define SV_CYPHER_EMIT_ASSUME_H

#include "cypher/emit/binding.h"

/// The value of `property`, assuming that it is no list.
const SvCypher* sv_assume_single(SvEmitter* e, const SvCypher* property);

/// Whether an outdated survey that says `values` of a key lets sv_assume_type() be used for it.
bool sv_may_assume_type(const SvEmitter* e, const SvKeySurvey* values);

/// `shape`, for values that are like those `values` and have passed sv_assume_type().
SvShape sv_assumed_shape(SvShape shape, const SvKeySurvey* values);

/// `result`, assuming that the value of `shape`, from sv_assumed_shape(), is one such value or
/// null. `result` must be null for null.
const SvCypher* sv_assume_type(SvEmitter* e, const SvShape* shape, const SvCypher* result);

/// What to UNWIND for each value of `property` once, assuming that a list is a short one of
/// strings. If they are `is_compared`, also that Cypher orders those by code points.
const SvCypher* sv_assume_elements(SvEmitter* e, const SvCypher* property, bool is_compared);

/// sv_assume_elements(), also assuming that each is a string, an integer, a boolean or a date.
const SvCypher* sv_assume_plain_elements(SvEmitter* e, const SvCypher* property, bool is_compared);

/// Assumes that, on the nodes with `labels`, the values of `key` are no lists and have the same
/// order in Cypher as in SPARQL. A sort by it can then read just the first entries of an index.
void sv_assume_sorted(SvEmitter* e, SvTextList labels, SvText key);

/// A test that gives up on those of such values that Cypher puts beside a value that SPARQL finds
/// equal. A sort with further keys needs it. It reads one row past each run of equal values, so
/// the test sees these values wherever they matter.
const SvCypher* sv_assume_no_near_tie(SvEmitter* e, const SvCypher* value);

/// Assumes that no two edges of `types` join the same nodes, where those have these labels.
void sv_assume_no_parallel_edges(SvEmitter* e, SvTextList source, SvTextList types,
                                 SvTextList target);

/// Assumes that the database lacks the types and keys whose readings the plan has left out.
void sv_assume_absent_names(SvEmitter* e);

#endif
