// Finds out, for one query, whether the survey is still current.
//
// It is if the database has the survey's bookmark, which comes free with the end of each reply, and
// the survey's counts, which take one small request.
#ifndef SV_VIEW_TRUST_H
#define SV_VIEW_TRUST_H

#include "view/source.h"

typedef struct SvTrust SvTrust;

/// It lives in `arena`, as must `options`.
SvTrust* sv_trust_new(SvNeo4j* client, const SvViewOptions* options, SvArena* arena);

/// Whether there is a survey that is not known to be outdated. This asks nothing.
bool sv_trust_may_hold(const SvTrust* trust);

/// Whether the survey is current. It asks Neo4j, unless that was learnt since the last statement
/// was sent. False on failure.
bool sv_trust_ask(SvTrust* trust, SvWatch* watch, SvError* error);

/// Notes that a statement is sent, and asks for the counts that sv_trust_confirm() will need,
/// without waiting for them.
void sv_trust_prepare(SvTrust* trust);

/// Whether the survey was current for a statement whose reply ended with `bookmark`.
bool sv_trust_confirm(SvTrust* trust, SvText bookmark, SvWatch* watch, SvError* error);

#endif
