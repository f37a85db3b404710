// Estimates how many different values a stream has, in a fixed amount of memory.
//
// This is HyperLogLog (Flajolet and others, 2007). Its usual error is about 3%, and less while
// there are only a few values.
#ifndef SV_SURVEY_SKETCH_H
#define SV_SURVEY_SKETCH_H

#include <stdint.h>

enum { SV_SKETCH_BITS = 10 };

/// `{0}` has seen nothing.
typedef struct {
  uint8_t ranks[1U << SV_SKETCH_BITS];
} SvSketch;

/// Adds a value by its hash, in which all bits must be well mixed.
void sv_sketch_add(SvSketch* sketch, uint64_t hash);

uint64_t sv_sketch_estimate(const SvSketch* sketch);

#endif
