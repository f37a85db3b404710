// Heap memory, and the account of how much of it one piece of work holds.
#ifndef SV_UTIL_MEMORY_H
#define SV_UTIL_MEMORY_H

#include <stddef.h>

/// Counts the bytes that the arenas and tables of one piece of work hold. Not shared by threads.
///
/// Allocation never fails: it only adds to `used`. The work asks sv_watch_check() between rows,
/// which turns an overdrawn budget into an error, so no caller has to test each pointer.
typedef struct {
  size_t used;
  size_t limit; ///< 0 for no limit
} SvBudget;

/// For whoever gets memory from the system in another way, and is refused.
_Noreturn void sv_exit_for_lack_of_memory(void);

/// Zeroed memory for `count` items, to be released with free(). Exits if the system has none.
void* sv_allocate(size_t count, size_t size) __attribute__((returns_nonnull));

/// Like realloc() for `count` items. Exits if the system has no memory.
void* sv_reallocate(void* memory, size_t count, size_t size) __attribute__((returns_nonnull));

/// Notes that a block of `before` bytes now has `after`. `budget` may be NULL.
static inline void sv_budget_update(SvBudget* budget, size_t before, size_t after) {
  if (budget) {
    budget->used = budget->used - before + after;
  }
}

#endif
