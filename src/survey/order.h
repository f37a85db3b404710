// The order in which a survey lists things.
#ifndef SV_SURVEY_ORDER_H
#define SV_SURVEY_ORDER_H

#include "util/arena.h"

#include <stdlib.h>

/// qsort() for the SV_LIST at `list`, which may be empty.
#define SV_LIST_SORT(list, compare) \
  ((list)->count ? qsort((list)->items, (list)->count, sizeof(*(list)->items), compare) : (void)0)

/// Orders lists by the first name in which they differ. A list comes before those that it starts.
static inline int sv_names_compare(const SvTextList* a, const SvTextList* b) {
  for (size_t i = 0; i < a->count && i < b->count; ++i) {
    const int order = sv_text_compare(a->items[i], b->items[i]);
    if (order) {
      return order;
    }
  }
  return (a->count > b->count) - (a->count < b->count);
}

#endif
