#include "survey/sketch.h"

#include "util/text.h"

#include <math.h>

void sv_sketch_add(SvSketch* sketch, uint64_t hash) {
  // The last bits choose a slot, which keeps the longest run of leading zeros that it has seen.
  const uint64_t last = SV_COUNT(sketch->ranks) - 1;
  const uint8_t  rank = (uint8_t)(__builtin_clzll(hash | last) + 1);
  uint8_t*       slot = &sketch->ranks[hash & last];
  *slot               = rank > *slot ? rank : *slot;
}

uint64_t sv_sketch_estimate(const SvSketch* sketch) {
  const double slots = 1U << SV_SKETCH_BITS;
  double       sum   = 0;
  double       empty = 0;
  for (size_t i = 0; i < SV_COUNT(sketch->ranks); ++i) {
    sum += 1 / (double)(1ULL << sketch->ranks[i]);
    empty += !sketch->ranks[i];
  }
  const double estimate = 0.7213 / (1 + 1.079 / slots) * slots * slots / sum;

  // While there are few values, the share of empty slots is the better guide.
  const bool is_sparse = estimate <= 2.5 * slots && empty > 0;
  return (uint64_t)llround(fmin(is_sparse ? slots * log(slots / empty) : estimate, 0x1p62));
}
