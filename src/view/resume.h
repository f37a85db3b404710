// Carries on after a statement that gave up in mid-stream.
//
// The subtree is evaluated anew, in whatever order, and each solution that was already handed out
// is left out once. To know them costs eight bytes each.
#ifndef SV_VIEW_RESUME_H
#define SV_VIEW_RESUME_H

#include "sparql/source.h"

typedef struct SvResume SvResume;

/// It lives in the offer's arena.
SvResume* sv_resume_new(const SvOffer* offer);

/// Notes a solution that is handed out.
void sv_resume_note(SvResume* resume, SvRow row);

/// The offer's other solutions, from `source`. NULL on failure.
SvRows* sv_resume(SvResume* resume, SvSource* source, SvError* error);

#endif
