// Memory for large tables that are read at random.
#ifndef SV_RML_RUN_PAGES_H
#define SV_RML_RUN_PAGES_H

#include <stddef.h>

/// Zeroed memory, in huge pages where the system has them: with small ones, nearly each look into a
/// large table would miss the TLB as well as the cache. Exits if the system has no memory.
void* sv_pages_new(size_t size) __attribute__((returns_nonnull));

/// Releases the memory that was asked for with this `size`. `pages` may be NULL.
void sv_pages_free(void* pages, size_t size);

#endif
