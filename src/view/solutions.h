// The solutions of a translated subtree.
#ifndef SV_VIEW_SOLUTIONS_H
#define SV_VIEW_SOLUTIONS_H

#include "cypher/translate.h"
#include "view/view.h"

/// The stream for an exact translation of `offer`, both of which must outlive it.
SvRows* sv_solutions_new(SvView* view, const SvTranslation* translation, const SvOffer* offer);

#endif
