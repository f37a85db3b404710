#include "view/trust.h"

#include "view/mark.h"

struct SvTrust {
  SvNeo4j*             client;
  const SvViewOptions* options;
  enum { UNASKED, CURRENT, OUTDATED } state;
};

SvTrust* sv_trust_new(SvNeo4j* client, const SvViewOptions* options, SvArena* arena) {
  SvTrust*   trust    = SV_NEW(arena, SvTrust);
  const bool may_hold = options->survey && options->survey->mark.bookmark.length;
  *trust              = (SvTrust){client, options, may_hold ? UNASKED : OUTDATED};
  return trust;
}

bool sv_trust_may_hold(const SvTrust* trust) {
  return trust->state != OUTDATED;
}

static void outdate(SvTrust* trust) {
  if (trust->state != OUTDATED && trust->options->on_change) {
    trust->options->on_change(trust->options->context);
  }
  trust->state = OUTDATED;
}

bool sv_trust_ask(SvTrust* trust, SvWatch* watch, SvError* error) {
  if (trust->state != UNASKED) {
    return trust->state == CURRENT;
  }
  SvArena arena = {0};
  SvMark  mark  = {0};
  if (sv_mark_read(sv_mark_ask(trust->client, watch, &arena), &mark, error)) {
    trust->state = CURRENT;
    if (!sv_marks_agree(mark, trust->options->survey->mark)) {
      outdate(trust);
    }
  }
  sv_arena_free(&arena);
  return trust->state == CURRENT;
}

bool sv_trust_confirm(SvTrust* trust, SvText bookmark, SvWatch* watch, SvError* error) {
  if (!sv_text_equals(bookmark, trust->options->survey->mark.bookmark)) {
    outdate(trust);
  } else if (trust->state == UNASKED && trust->options->counts_agree) {
    trust->state = CURRENT;
  }
  return sv_trust_ask(trust, watch, error);
}
