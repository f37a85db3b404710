// The solutions of one triple pattern, found by making triples of facts and testing them here.
#ifndef SV_VIEW_MATCHES_H
#define SV_VIEW_MATCHES_H

#include "view/view.h"

/// The solutions of `pattern`: all that agree with a row of `values` (which may be NULL), and
/// perhaps others. They bind all its variables.
SvRows* sv_matches_new(SvView* view, const SvTriple* pattern, const SvOp* values,
                       const SvOffer* offer);

#endif
