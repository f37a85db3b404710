// A set of texts that keeps only their 128-bit hashes.
//
// Among a trillion different texts, the chance that two have one hash is about 10^-15.
#ifndef SV_RML_RUN_SEEN_H
#define SV_RML_RUN_SEEN_H

#include "util/text.h"

typedef struct {
  uint64_t low;
  uint64_t high; ///< Never 0
} SvDigest;

SvDigest sv_digest(SvText text);

typedef struct {
  SvDigest* slots;
  size_t    capacity; ///< A power of two, or 0
  size_t    count;
} SvSeenShard;

/// `{0}` is empty. It grows a shard at a time, so that it never holds two copies of itself.
typedef struct {
  SvSeenShard shards[16];
} SvSeen;

/// Adds `digest`. Returns whether it is new.
bool sv_seen_add(SvSeen* seen, SvDigest digest);

/// Starts to load the memory that adding `digest` will need.
void sv_seen_prefetch(const SvSeen* seen, SvDigest digest);

void sv_seen_free(SvSeen* seen);

#endif
