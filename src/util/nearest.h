// Finds what a mistyped word was meant to be.
#ifndef SV_UTIL_NEAREST_H
#define SV_UTIL_NEAREST_H

#include "util/text.h"

/// A search for the known word nearest to `word`. Start it as `{.word = typed}`.
typedef struct {
  SvText word;
  SvText best;     ///< Empty while no word was near enough to suggest
  size_t distance; ///< The edits between `word` and `best`
} SvNearest;

/// Makes `known` the best word if it is near and the nearest so far. Case is ignored.
void sv_nearest_consider(SvNearest* nearest, SvText known);

#endif
