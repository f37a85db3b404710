#include "cypher/plan/doubts.h"

static const char* const names[] = {
    "outdated survey", "other reading", "unusual value", "other order",
    "parallel edges",  "encoded key",   "rare value",    "other type",
};

const char* sv_doubt_name(SvDoubt doubt) {
  return names[__builtin_ctz(doubt)];
}

SvDoubts sv_doubt_named_in(SvText message) {
  for (size_t i = 0; i < SV_COUNT(names); ++i) {
    if (sv_text_find(message, sv_text(names[i])) != SV_NOT_FOUND) {
      return 1U << i;
    }
  }
  return 0;
}
