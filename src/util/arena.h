// Memory that is released all at once.
#ifndef SV_UTIL_ARENA_H
#define SV_UTIL_ARENA_H

#include "util/memory.h"
#include "util/text.h"

#include <stdarg.h>

typedef struct SvArenaBlock   SvArenaBlock;
typedef struct SvArenaCleanup SvArenaCleanup;

/// A bump allocator. `{0}` and `{.budget = b}` are empty arenas. Allocation never fails.
typedef struct {
  SvBudget*       budget;   ///< Charged for each block; may be NULL
  SvArenaBlock*   block;    ///< The newest block, which links to the older ones
  size_t          used;     ///< Bytes taken from the newest block
  SvArenaCleanup* cleanups; ///< Newest first
} SvArena;

/// `size` uninitialised bytes, aligned for any type up to a pointer or a 64-bit number.
void* sv_arena_take(SvArena* arena, size_t size) __attribute__((returns_nonnull));

/// Zeroed memory for `count` items.
void* sv_arena_allocate(SvArena* arena, size_t count, size_t size) __attribute__((returns_nonnull));

#define SV_NEW(arena, Type) ((Type*)sv_arena_allocate(arena, 1, sizeof(Type)))
#define SV_NEW_ARRAY(arena, Type, count) ((Type*)sv_arena_allocate(arena, count, sizeof(Type)))

/// A copy of `text`. Like all text made in an arena, it is followed by a NUL.
SvText sv_arena_copy(SvArena* arena, SvText text);

SvText sv_arena_concat(SvArena* arena, SvText first, SvText second);
SvText sv_arena_format(SvArena* arena, const char* format, ...)
    __attribute__((format(printf, 2, 3)));
SvText sv_arena_vformat(SvArena* arena, const char* format, va_list args)
    __attribute__((format(printf, 2, 0)));

/// Calls `release(object)` when the arena is reset or freed, so that it can own foreign objects.
void sv_arena_own(SvArena* arena, void (*release)(void*), void* object);

/// An arena with the budget of `parent`, which can be reset by itself and is freed with `parent`.
SvArena* sv_arena_child(SvArena* parent);

/// A point in an arena's life, to go back to.
typedef struct {
  SvArenaBlock* block;
  size_t        used;
} SvArenaMark;

static inline SvArenaMark sv_arena_mark(const SvArena* arena) {
  return (SvArenaMark){arena->block, arena->used};
}

/// Releases the memory taken since `mark`. The arena must not have come to own an object since.
void sv_arena_rewind(SvArena* arena, SvArenaMark mark);

/// Releases everything, but keeps the largest block for the next use.
void sv_arena_reset(SvArena* arena);

/// Releases everything. The arena is then empty and may be used again.
void sv_arena_free(SvArena* arena);

/// The type of a growing array in an arena. `{0}` is an empty list.
#define SV_LIST(...)       \
  struct {                 \
    __VA_ARGS__* items;    \
    size_t       count;    \
    size_t       capacity; \
  }

/// Appends an item to the SV_LIST at `list`. Computing the item must not change that list.
#define SV_APPEND(arena, list, ...)                                                      \
  ((list)->items = sv_arena_grow(arena, (list)->items, (list)->count, &(list)->capacity, \
                                 sizeof(*(list)->items)),                                \
   (list)->items[(list)->count] = (__VA_ARGS__), (void)++(list)->count)

/// Returns `items`, or a larger copy if there is no room for one more. Used by SV_APPEND.
void* sv_arena_grow(SvArena* arena, void* items, size_t count, size_t* capacity, size_t size)
    __attribute__((returns_nonnull));

typedef SV_LIST(SvText) SvTextList;

bool sv_text_list_has(const SvTextList* list, SvText text);

#endif
