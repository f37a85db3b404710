// The solutions of one triple pattern, found by making triples of facts and testing them here.
#ifndef SV_VIEW_PATTERN_SCAN_H
#define SV_VIEW_PATTERN_SCAN_H

#include "view/view.h"

/// The solutions of `pattern`: all that agree with a row of `values` (which may be NULL), and
/// perhaps others. They bind all its variables.
SvRows* sv_pattern_scan_new(SvView* view, const SvTriple* pattern, const SvOp* values,
                            const SvOffer* offer);

#endif
