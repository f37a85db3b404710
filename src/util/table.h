// Hash tables whose keys stay with the caller.
#ifndef SV_UTIL_TABLE_H
#define SV_UTIL_TABLE_H

#include "util/arena.h"

typedef struct {
  uint64_t hash;
  void*    item; ///< NULL if the slot is free
} SvTableSlot;

/// A set of items, by open addressing. `{0}` and `{.budget = b}` are empty tables.
typedef struct {
  SvBudget*    budget;
  SvTableSlot* slots;
  size_t       capacity; ///< A power of two, or 0
  size_t       count;
} SvTable;

/// Whether `item` has the key `key`.
typedef bool (*SvTableMatch)(const void* item, const void* key);

/// The item with this hash and key, or NULL.
void* sv_table_find(const SvTable* table, uint64_t hash, SvTableMatch match, const void* key);

/// Adds an item that is not NULL and not in the table.
void sv_table_add(SvTable* table, uint64_t hash, void* item);

/// Releases the slots. The table is then empty and may be used again.
void sv_table_free(SvTable* table);

/// Has `arena` release the slots along with itself. The table must stay in place until then.
void sv_table_free_with(SvTable* table, SvArena* arena);

/// Maps text to pointers. It lives in an arena and is released with it.
typedef struct SvTextMap SvTextMap;

SvTextMap* sv_text_map_new(SvArena* arena);

/// The pointer stored for `key`, or NULL.
const void* sv_text_map_get(const SvTextMap* map, SvText key);

/// Stores `value` under a copy of `key`, in place of any earlier value.
void sv_text_map_put(SvTextMap* map, SvText key, const void* value);

#endif
