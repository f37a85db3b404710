// What the streams of one query share.
#ifndef SV_VIEW_VIEW_H
#define SV_VIEW_VIEW_H

#include "cypher/plan/planner.h"
#include "util/table.h"
#include "view/trust.h"

typedef struct {
  SvSource      source;
  SvNeo4j*      client;
  SvViewOptions options;
  SvArena*      arena;
  SvTextMap*    said; ///< The notices that were given
  SvTextMap*    iris; ///< The term for each key (cypher/plan/iri_key.h) that has come
  SvTrust*      trust;
  SvDoubts      allowed; ///< Those that have not come true
} SvView;

/// What the next statement may be planned from.
SvFacts sv_view_facts(const SvView* view);

#endif
