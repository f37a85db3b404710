// The parent's side of a hash join: sets of terms, by the digests of their keys.
#ifndef SV_RML_RUN_INDEX_H
#define SV_RML_RUN_INDEX_H

#include "rdf/term.h"
#include "rml/run/seen.h"
#include "util/buffer.h"

/// Terms side by side in memory.
typedef struct {
  const SvTerm* items;
  size_t        count;
} SvRmlTerms;

typedef struct SvRmlIndexSlot  SvRmlIndexSlot;
typedef struct SvRmlIndexBlock SvRmlIndexBlock;

/// `{0}` is empty. Once nothing more is added, any number of threads may search it.
typedef struct {
  SvRmlIndexSlot*  slots;    ///< One for each key, by open addressing
  size_t           capacity; ///< A power of two, or 0
  size_t           count;
  SvRmlIndexBlock* block; ///< The newest of those that hold the terms
  SvSeen           pairs; ///< Each key with each of its terms but the first
} SvRmlIndex;

/// Appends `term` in the form that an index keeps, which is a third of the size of an SvTerm with
/// its parts. A lasting term is kept by its address.
void sv_rml_pack(SvBuffer* out, const SvTerm* term);

/// Adds a packed term under `key`, unless it is there.
void sv_rml_index_add(SvRmlIndex* index, SvDigest key, SvText packed);

/// The terms under `key`, in the order of their adding. They borrow from the index.
SvRmlTerms sv_rml_index_find(const SvRmlIndex* index, SvDigest key, SvArena* arena);

/// Starts to load the memory that a search for `key` reads first. In a large index that is a cache
/// miss, and so is what it reads next, which sv_rml_index_prefetch_terms() loads a while later.
void sv_rml_index_prefetch(const SvRmlIndex* index, SvDigest key);
void sv_rml_index_prefetch_terms(const SvRmlIndex* index, SvDigest key);

void sv_rml_index_free(SvRmlIndex* index);

#endif
