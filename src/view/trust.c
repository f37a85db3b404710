#include "view/trust.h"

#include "view/mark.h"

struct SvTrust {
  SvNeo4j*             client;
  const SvViewOptions* options;
  enum { UNASKED, CURRENT, WAS_CURRENT, OUTDATED } state;
  SvArena*     arena;
  SvEarlyMark* early; ///< May be older than a statement, so it does not replace that one's bookmark
};

SvTrust* sv_trust_new(SvNeo4j* client, const SvViewOptions* options, SvArena* arena) {
  SvTrust*   trust    = SV_NEW(arena, SvTrust);
  const bool may_hold = options->survey && options->survey->mark.bookmark.length;
  *trust              = (SvTrust){client, options, may_hold ? UNASKED : OUTDATED, arena, NULL};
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
  if (trust->state == CURRENT || trust->state == OUTDATED) {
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

void sv_trust_prepare(SvTrust* trust) {
  trust->state = trust->state == CURRENT ? WAS_CURRENT : trust->state;
  if (trust->state == UNASKED && !trust->options->counts_agree && !trust->early) {
    trust->early = sv_early_mark_start(trust->client, trust->arena);
  }
}

static bool counts_agree(const SvTrust* trust) {
  const SvMark* mark = trust->early ? sv_early_mark_await(trust->early) : NULL;
  return mark ? sv_marks_agree(*mark, trust->options->survey->mark) : trust->options->counts_agree;
}

bool sv_trust_confirm(SvTrust* trust, SvText bookmark, SvWatch* watch, SvError* error) {
  if (!sv_text_equals(bookmark, trust->options->survey->mark.bookmark)) {
    outdate(trust);
  } else if (trust->state == WAS_CURRENT || (trust->state == UNASKED && counts_agree(trust))) {
    trust->state = CURRENT;
  }
  return sv_trust_ask(trust, watch, error);
}
