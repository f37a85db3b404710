#include "view/resume.h"

#include "sparql/execute.h"

#include <stdlib.h>

struct SvResume {
  SvRows         rows;
  const SvOffer* offer;
  SvRows*        input;
  uint64_t*      hashes; ///< Of the solutions that were handed out; sorted once they are needed
  size_t         count;
  size_t         capacity;
  size_t*        skipped; ///< At the first of equal hashes, how many of them were left out
};

static uint64_t hash_row(const SvResume* resume, SvRow row) {
  uint64_t hash = 0;
  for (size_t i = 0; i < resume->offer->needed.count; ++i) {
    hash = sv_hash_mix(hash + 1, sv_term_hash(row[resume->offer->needed.items[i]]));
  }
  return hash;
}

static void release(void* object) {
  SvResume* resume = object;
  sv_budget_update(&resume->offer->watch->budget, resume->capacity * sizeof(uint64_t), 0);
  free(resume->hashes);
}

SvResume* sv_resume_new(const SvOffer* offer) {
  SvResume* resume = SV_NEW(offer->arena, SvResume);
  resume->offer    = offer;
  sv_arena_own(offer->arena, release, resume);
  return resume;
}

void sv_resume_note(SvResume* resume, SvRow row) {
  if (resume->offer->as_set) { // It may as well come again
    return;
  }
  if (resume->count == resume->capacity) {
    const size_t capacity = resume->capacity + resume->capacity / 2 + 1024;
    sv_budget_update(&resume->offer->watch->budget, resume->capacity * sizeof(uint64_t),
                     capacity * sizeof(uint64_t));
    resume->hashes   = sv_reallocate(resume->hashes, capacity, sizeof(uint64_t));
    resume->capacity = capacity;
  }
  resume->hashes[resume->count++] = hash_row(resume, row);
}

/// Whether a solution with `hash` was handed out more often than it has been left out since.
static bool skip(SvResume* resume, uint64_t hash) {
  size_t first = 0;
  for (size_t end = resume->count; first < end;) {
    const size_t middle = first + (end - first) / 2;
    if (resume->hashes[middle] < hash) {
      first = middle + 1;
    } else {
      end = middle;
    }
  }
  const size_t next = first < resume->count ? first + resume->skipped[first] : first;
  if (next == resume->count || resume->hashes[next] != hash) {
    return false;
  }
  ++resume->skipped[first];
  return true;
}

static SvRow next(SvRows* rows, SvError* error) {
  SvResume* resume = (SvResume*)rows;
  SvRow     row    = NULL;
  do {
    row = resume->input->next(resume->input, error);
  } while (row && skip(resume, hash_row(resume, row)));
  return row;
}

static void explain(const SvRows* rows, SvBuffer* out) {
  const SvRows* input = ((const SvResume*)rows)->input;
  input->explain(input, out);
}

static int compare_hashes(const void* a, const void* b) {
  return (*(const uint64_t*)a > *(const uint64_t*)b) - (*(const uint64_t*)a < *(const uint64_t*)b);
}

SvRows* sv_resume(SvResume* resume, SvSource* source, SvError* error) {
  resume->input = sv_execute_offer(resume->offer, source, error);
  if (!resume->input || !resume->count) {
    return resume->input;
  }
  qsort(resume->hashes, resume->count, sizeof(uint64_t), compare_hashes);
  resume->skipped = SV_NEW_ARRAY(resume->offer->arena, size_t, resume->count);
  resume->rows    = (SvRows){next, resume->input->explain ? explain : NULL};
  return &resume->rows;
}
