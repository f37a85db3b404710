// Estimates for the leaves of a plan.
#ifndef SV_CYPHER_ESTIMATE_LEAVES_H
#define SV_CYPHER_ESTIMATE_LEAVES_H

#include "cypher/estimate/estimate.h"

/// For atoms that must all hold. Unless `arranged` is NULL, it gets them in their best order and
/// with their starts marked; it may be their own array.
SvEstimate sv_estimate_match(SvEstimator* estimator, SvAtomList atoms, const SvGiven* given,
                             SvAtom* arranged);

/// About how many different terms `atom` gives `variable`; INFINITY if that is not known.
double sv_estimate_terms(const SvPlanner* planner, const SvAtom* atom, SvVariable variable);

/// Sets `backwards` to whether the search is better begun at the object.
SvEstimate sv_estimate_closure(const SvEstimator* estimator, const SvClosure* closure,
                               const SvGiven* given, bool* backwards);

#endif
