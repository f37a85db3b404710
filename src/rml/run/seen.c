#include "rml/run/seen.h"

#include "rml/run/pages.h"

#include <xxhash.h>

enum { FIRST_CAPACITY = 256 };

SvDigest sv_digest(SvText text) {
  const XXH128_hash_t hash = XXH3_128bits(text.data, text.length);
  return (SvDigest){hash.low64, hash.high64 ? hash.high64 : 1};
}

static size_t shard_of(SvDigest digest) {
  return digest.high >> 60U;
}

/// The slot that holds `digest`, or else the free one where it belongs.
static SvDigest* slot_for(const SvSeenShard* shard, SvDigest digest) {
  for (size_t i = digest.low;; ++i) {
    SvDigest* slot = &shard->slots[i & (shard->capacity - 1)];
    if (!slot->high || (slot->high == digest.high && slot->low == digest.low)) {
      return slot;
    }
  }
}

static void grow(SvSeenShard* shard) {
  const SvSeenShard old = *shard;
  shard->capacity       = old.capacity ? 2 * old.capacity : FIRST_CAPACITY;
  shard->slots          = sv_pages_new(shard->capacity * sizeof(SvDigest));
  for (size_t i = 0; i < old.capacity; ++i) {
    if (old.slots[i].high) {
      *slot_for(shard, old.slots[i]) = old.slots[i];
    }
  }
  sv_pages_free(old.slots, old.capacity * sizeof(SvDigest));
}

bool sv_seen_add(SvSeen* seen, SvDigest digest) {
  SvSeenShard* shard = &seen->shards[shard_of(digest)];
  if (5 * shard->count >= 4 * shard->capacity) {
    grow(shard);
  }
  SvDigest* slot = slot_for(shard, digest);
  if (slot->high) {
    return false;
  }
  *slot = digest;
  ++shard->count;
  return true;
}

void sv_seen_prefetch(const SvSeen* seen, SvDigest digest) {
  const SvSeenShard* shard = &seen->shards[shard_of(digest)];
  if (shard->capacity) {
    __builtin_prefetch(&shard->slots[digest.low & (shard->capacity - 1)]);
  }
}

void sv_seen_free(SvSeen* seen) {
  for (size_t i = 0; i < SV_COUNT(seen->shards); ++i) {
    sv_pages_free(seen->shards[i].slots, seen->shards[i].capacity * sizeof(SvDigest));
    seen->shards[i] = (SvSeenShard){0};
  }
}
