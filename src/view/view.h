// What the streams of one query share.
#ifndef SV_VIEW_VIEW_H
#define SV_VIEW_VIEW_H

#include "cypher/emit/emitter.h"
#include "util/table.h"
#include "view/source.h"

typedef struct SvView SvView;

struct SvView {
  SvSource      source;
  SvNeo4j*      client;
  SvViewOptions options;
  SvArena*      arena;
  SvTextMap*    said;      ///< The notices that were given
  SvTextMap*    iris;      ///< The term for each key (cypher/plan/iri_key.h) that has come
  SvGuessing    may_guess; ///< What the translator has not guessed wrongly yet
  SvView*       careful; ///< The same view without statements that may give up; NULL if this is it
};

#endif
