#include "util/arena.h"

#include <stdio.h>
#include <stdlib.h>

// Under AddressSanitizer, bytes that are not handed out are poisoned, so that an overrun or a term
// kept past its row is found although the block itself is alive.
#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(start, size) ((void)0)
#endif

enum { ALIGNMENT = 8, FIRST_BLOCK = 4096, LARGEST_REGULAR_BLOCK = 1 << 20 };

struct SvArenaBlock {
  SvArenaBlock* older;
  size_t        size;
  char          bytes[];
};

struct SvArenaCleanup {
  SvArenaCleanup* older;
  void (*release)(void*);
  void* object;
};

static void add_block(SvArena* arena, size_t least) {
  size_t size = arena->block ? 2 * arena->block->size : FIRST_BLOCK;
  size        = size > LARGEST_REGULAR_BLOCK ? LARGEST_REGULAR_BLOCK : size;
  // With some room after a large item, the next small one does not start a block of its own.
  size = size < least ? least + FIRST_BLOCK : size;

  SvArenaBlock* block = sv_reallocate(NULL, 1, sizeof(SvArenaBlock) + size);
  block->older        = arena->block;
  block->size         = size;
  ASAN_POISON_MEMORY_REGION(block->bytes, size);
  sv_budget_update(arena->budget, 0, size);
  arena->block = block;
  arena->used  = 0;
}

void* sv_arena_take(SvArena* arena, size_t size) {
  const size_t padded = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  if (!arena->block || padded > arena->block->size - arena->used) {
    add_block(arena, padded);
  }
  char* memory = arena->block->bytes + arena->used;
  arena->used += padded;
  ASAN_UNPOISON_MEMORY_REGION(memory, size);
  return memory;
}

void* sv_arena_allocate(SvArena* arena, size_t count, size_t size) {
  size_t total = 0;
  if (__builtin_mul_overflow(count, size, &total)) {
    abort();
  }
  return memset(sv_arena_take(arena, total), 0, total);
}

SvText sv_arena_concat(SvArena* arena, SvText first, SvText second) {
  const size_t length = first.length + second.length;
  char*        data   = sv_arena_take(arena, length + 1);
  if (first.length) {
    memcpy(data, first.data, first.length);
  }
  if (second.length) {
    memcpy(data + first.length, second.data, second.length);
  }
  data[length] = '\0';
  return (SvText){data, length};
}

SvText sv_arena_copy(SvArena* arena, SvText text) {
  return sv_arena_concat(arena, text, SV_TEXT(""));
}

SvText sv_arena_vformat(SvArena* arena, const char* format, va_list args) {
  va_list measuring;
  va_copy(measuring, args);
  const int measured = vsnprintf(NULL, 0, format, measuring);
  va_end(measuring);

  const size_t length = measured > 0 ? (size_t)measured : 0;
  char*        data   = sv_arena_allocate(arena, length + 1, 1);
  vsnprintf(data, length + 1, format, args);
  return (SvText){data, length};
}

SvText sv_arena_format(SvArena* arena, const char* format, ...) {
  va_list args;
  va_start(args, format);
  const SvText text = sv_arena_vformat(arena, format, args);
  va_end(args);
  return text;
}

void sv_arena_own(SvArena* arena, void (*release)(void*), void* object) {
  SvArenaCleanup* cleanup = SV_NEW(arena, SvArenaCleanup);
  *cleanup                = (SvArenaCleanup){arena->cleanups, release, object};
  arena->cleanups         = cleanup;
}

static void free_child(void* child) {
  sv_arena_free(child);
}

SvArena* sv_arena_child(SvArena* parent) {
  SvArena* child = SV_NEW(parent, SvArena);
  child->budget  = parent->budget;
  sv_arena_own(parent, free_child, child);
  return child;
}

static void free_block(SvArena* arena, SvArenaBlock* block) {
  sv_budget_update(arena->budget, block->size, 0);
  free(block);
}

void sv_arena_rewind(SvArena* arena, SvArenaMark mark) {
  size_t used = arena->used;
  while (arena->block && arena->block != mark.block) {
    SvArenaBlock* newest = arena->block;
    arena->block         = newest->older;
    used                 = arena->block ? arena->block->size : 0;
    free_block(arena, newest);
  }
  if (used > mark.used) {
    ASAN_POISON_MEMORY_REGION(arena->block->bytes + mark.used, used - mark.used);
  }
  arena->used = mark.used;
}

void sv_arena_reset(SvArena* arena) {
  while (arena->cleanups) {
    const SvArenaCleanup cleanup = *arena->cleanups;
    arena->cleanups              = cleanup.older;
    cleanup.release(cleanup.object);
  }
  SvArenaBlock* largest = arena->block;
  if (!largest) {
    return;
  }
  for (SvArenaBlock* block = largest->older; block;) {
    SvArenaBlock* older = block->older;
    if (block->size > largest->size) {
      free_block(arena, largest);
      largest = block;
    } else {
      free_block(arena, block);
    }
    block = older;
  }
  largest->older = NULL;
  ASAN_POISON_MEMORY_REGION(largest->bytes, largest->size);
  arena->block = largest;
  arena->used  = 0;
}

void sv_arena_free(SvArena* arena) {
  sv_arena_reset(arena);
  if (arena->block) {
    free_block(arena, arena->block);
    arena->block = NULL;
  }
}

void* sv_arena_grow(SvArena* arena, void* items, size_t count, size_t* capacity, size_t size) {
  if (items && count < *capacity) {
    return items;
  }
  *capacity   = count < 2 ? 4 : 2 * count;
  void* grown = sv_arena_take(arena, *capacity * size);
  return items ? memcpy(grown, items, count * size) : grown;
}

bool sv_text_list_has(const SvTextList* list, SvText text) {
  for (size_t i = 0; i < list->count; ++i) {
    if (sv_text_equals(list->items[i], text)) {
      return true;
    }
  }
  return false;
}
